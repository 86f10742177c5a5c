package groundwalk.core;

/** Refuses work that cannot fit, before anything is allocated for it. */
public final class Memory {
  private Memory() {}

  public static void require(String what, double bytes) {
    // Spark itself takes about 0.3 GB.
    double needed = 0.3 + 1.2 * bytes / 0x1p30;
    double available = Runtime.getRuntime().maxMemory() / 0x1p30;
    if (needed > available) {
      throw new BadInputException(
          "%s cannot fit: that needs %s GB and the driver has %s GB; use fewer sites, or: submit --driver-memory %dg -- ..."
              .formatted(
                  what,
                  Numbers.round(needed, 2),
                  Numbers.round(available, 2),
                  (long) Math.ceil(1.15 * needed)));
    }
  }
}
