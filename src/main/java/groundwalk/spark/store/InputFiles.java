package groundwalk.spark.store;

import groundwalk.core.Inputs;
import groundwalk.core.Source;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;

/** Input files on the driver's disk, or on any Hadoop file system if given as a URL. */
public final class InputFiles implements Inputs {
  private final Configuration hadoop;

  public InputFiles(Configuration hadoop) {
    this.hadoop = hadoop;
  }

  private static boolean isUrl(String path) {
    return path.matches("[A-Za-z][\\w+.-]+:/.*");
  }

  @Override
  public boolean isFolder(String path) {
    return isUrl(path)
        ? Location.at(path, hadoop).exists() && !Location.at(path, hadoop).isFile()
        : new File(path).isDirectory();
  }

  /** A link must not lead out of the folder, and a pipe would never end. */
  @Override
  public Source beside(String path, String name) {
    Source source = open(Inputs.sibling(path, name));
    if (!isUrl(path)) {
      source.size();
      try {
        Path target = Path.of(source.name()).toRealPath();
        if (!Files.isRegularFile(target)
            || (Files.isSymbolicLink(Path.of(source.name()))
                && !Objects.equals(target.getParent(), Path.of(path).toRealPath().getParent()))) {
          throw source.refusal("it is no plain file of that folder; put a copy in its place");
        }
      } catch (IOException e) {
        throw source.unreadable(e);
      }
    }
    return source;
  }

  @Override
  public Source open(String path) {
    if (isUrl(path)) {
      return Location.at(path, hadoop).source();
    }
    return new Source() {
      @Override
      public String name() {
        return path;
      }

      @Override
      public long size() {
        try {
          return Files.size(Path.of(path));
        } catch (IOException | IllegalArgumentException e) {
          throw refusal("there is no such file; check the path");
        }
      }

      @Override
      public InputStream open() throws IOException {
        size();
        return Files.newInputStream(Path.of(path));
      }
    };
  }
}
