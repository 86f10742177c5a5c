package groundwalk.job.keys;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A key of a job file, which is also a flag.
 *
 * @param label stands for the value in the help
 * @param fallback the default, if it is always the same
 */
public record Key(
    String name, String label, @Nullable String fallback, String description, Kind kind)
    implements Serializable {

  /** What a value holds, where that matters beyond its reader. */
  public enum Kind {
    TEXT,
    /** Compared as written, though it may look like a number. */
    BITS,
    SIZES,
    /** Names with values, which a job file may give as a table. */
    ASSIGNMENTS,
    /** A job file may give a list of lists. */
    VECTORS,
    /** Found on the machine unless the job gives it, so a repeated job takes the stored value. */
    MEASURED,
    /** The flag alone means on. */
    SWITCH,
    /** A job file names it relative to itself, unless it is a list of numbers or "exact". */
    FILE,
    /** A list of names and files. */
    NAMES_OR_FILES
  }

  public Key(String name, String label, @Nullable String fallback, String description) {
    this(name, label, fallback, description, Kind.TEXT);
  }

  public String help() {
    return description + (fallback == null ? "" : " Default: " + fallback + ".");
  }

  /** Whether an item of a list of {@link Kind#NAMES_OR_FILES} is a file. */
  public static boolean isFile(String item) {
    return item.contains("/") || item.matches(".*\\.\\p{Alpha}\\w*");
  }

  @Override
  public String toString() {
    return name;
  }
}
