package groundwalk.core;

/** Finds the files that a job names. */
@FunctionalInterface
public interface Inputs {
  Inputs NONE =
      path -> {
        throw new BadInputException(path + ": no file can be read here");
      };

  Source open(String path);

  /** A file that only supplies keys for a new job, so that a run need keep no copy of it. */
  default Source consult(String path) {
    return open(path);
  }

  default boolean isFolder(String path) {
    return false;
  }
}
