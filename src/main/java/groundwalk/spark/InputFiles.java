package groundwalk.spark;

import groundwalk.format.Source;
import groundwalk.job.Inputs;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Input files on the driver's disk, or on any Hadoop file system if given as a URL. */
public final class InputFiles implements Inputs {
  private final Configuration hadoop;

  public InputFiles(Configuration hadoop) {
    this.hadoop = hadoop;
  }

  @Override
  public Source open(String path) {
    boolean remote = path.matches("[A-Za-z][\\w+.-]+:/.*");
    Path location = remote ? new Path(path) : null;
    return new Source() {
      @Override
      public String name() {
        return path;
      }

      @Override
      public long size() {
        try {
          return location == null
              ? Files.size(java.nio.file.Path.of(path))
              : location.getFileSystem(hadoop).getFileStatus(location).getLen();
        } catch (IOException | IllegalArgumentException e) {
          throw refusal("there is no such file; check the path");
        }
      }

      @Override
      public InputStream open() throws IOException {
        size();
        return location == null
            ? Files.newInputStream(java.nio.file.Path.of(path))
            : location.getFileSystem(hadoop).open(location);
      }
    };
  }
}
