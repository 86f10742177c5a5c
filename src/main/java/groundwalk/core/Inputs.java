package groundwalk.core;

/** Finds the files that a job names. */
@FunctionalInterface
public interface Inputs {
  Inputs NONE =
      path -> {
        throw new BadInputException(path + ": no file can be read here");
      };

  Source open(String path);

  /** A file that another one names, and that lies in the same folder. */
  default Source beside(String path, String name) {
    return open(sibling(path, name));
  }

  static String sibling(String path, String name) {
    return path.substring(0, path.lastIndexOf('/') + 1) + name;
  }

  /** A file that only supplies keys for a new job, so that a run need keep no copy of it. */
  default Source consult(String path) {
    return open(path);
  }

  default boolean isFolder(String path) {
    return false;
  }
}
