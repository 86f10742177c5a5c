package groundwalk.spark.cluster;

import java.util.Objects;

/** The YARN container that this driver may be running in. */
public final class Yarn {
  /** Of the form container_[epoch_]cluster_application_attempt_number, or empty. */
  public static final String CONTAINER = Objects.toString(System.getenv("CONTAINER_ID"), "");

  private static final String ID = "container_(?:e\\d+_)?(\\d+_\\d+)_(\\d+)_\\d+";

  private Yarn() {}

  public static boolean isInside() {
    return CONTAINER.matches(ID);
  }

  /** Whether that container belonged to another attempt at this very application. */
  public static boolean follows(String container) {
    return isInside()
        && container.replaceAll(ID, "$1").equals(CONTAINER.replaceAll(ID, "$1"))
        && !container.replaceAll(ID, "$2").equals(CONTAINER.replaceAll(ID, "$2"));
  }
}
