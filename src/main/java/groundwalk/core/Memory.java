package groundwalk.core;

/** Refuses work that cannot fit, before anything is allocated for it. */
public final class Memory {
  private Memory() {}

  /** On the driver. */
  public static void require(String what, double bytes) {
    require(what, bytes, (double) Runtime.getRuntime().maxMemory(), "driver", "use fewer sites");
  }

  /** On a JVM with this heap, which is a driver or an executor. */
  public static void require(
      String what, double bytes, double heapBytes, String role, String remedy) {
    // Spark itself takes about 0.3 GB.
    double needed = 0.3 + 1.2 * bytes / 0x1p30;
    double available = heapBytes / 0x1p30;
    if (needed > available) {
      throw new BadInputException(
          "%s cannot fit: that needs %s GB and the %s has %s GB; %s, or: submit --%s-memory %dg -- ..."
              .formatted(
                  what,
                  Numbers.round(needed, 2),
                  role,
                  Numbers.round(available, 2),
                  remedy,
                  role,
                  (long) Math.ceil(1.15 * needed)));
    }
  }
}
