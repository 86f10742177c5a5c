package groundwalk.core;

/** Finds the files that a job names. */
@FunctionalInterface
public interface Inputs {
  Inputs NONE =
      path -> {
        throw new BadInputException(path + ": no file can be read here");
      };

  Source open(String path);

  default boolean isFolder(String path) {
    return false;
  }
}
