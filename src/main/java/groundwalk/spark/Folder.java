package groundwalk.spark;

import groundwalk.core.BadInputException;
import groundwalk.format.Source;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** A folder on any Hadoop file system. It deletes only files whose names Groundwalk gives. */
public final class Folder {
  /** What Spark's Parquet writer leaves, checksums included. */
  private static final Pattern TABLE_FILE =
      Pattern.compile("\\.?(part-\\d+-[0-9a-f-]{36}[-.]c\\d+.*\\.parquet|_SUCCESS)(\\.crc)?");

  private static final Pattern STAGING =
      Pattern.compile("_temporary|\\d+|(attempt|task)_[\\d_mr]+");
  private static final String VISIBLE = "_visible";
  static final String UNFINISHED = ".tmp";

  private final FileSystem fileSystem;
  private final Path path;

  private Folder(FileSystem fileSystem, Path path) {
    this.fileSystem = fileSystem;
    this.path = path;
  }

  public static Folder at(String location, Configuration hadoop) {
    try {
      Path path = new Path(location);
      FileSystem fileSystem = path.getFileSystem(hadoop);
      // Without side-car checksums, a small file is replaced in one rename.
      return new Folder(
          fileSystem instanceof ChecksumFileSystem checked
              ? checked.getRawFileSystem()
              : fileSystem,
          fileSystem.makeQualified(path));
    } catch (IOException | RuntimeException e) {
      throw new BadInputException(
          "cannot use the path %s: %s; give a local path, or a URL that Hadoop can open"
              .formatted(BadInputException.quote(location), e.getMessage()));
    }
  }

  @FunctionalInterface
  private interface Io<T> {
    T call() throws IOException;
  }

  private static <T> T unchecked(Io<T> action) {
    try {
      return action.call();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Folder child(String name) {
    return new Folder(fileSystem, new Path(path, name));
  }

  public String url() {
    return path.toString();
  }

  public boolean isLocal() {
    return "file".equals(path.toUri().getScheme());
  }

  public boolean exists() {
    return unchecked(() -> fileSystem.exists(path));
  }

  public boolean isFile() {
    return exists() && unchecked(() -> fileSystem.getFileStatus(path).isFile());
  }

  /** Sorted; none if there is no such folder. */
  public List<String> names() {
    return list().stream().map(file -> file.getPath().getName()).sorted().toList();
  }

  private List<FileStatus> list() {
    try {
      return List.of(fileSystem.listStatus(path));
    } catch (FileNotFoundException e) {
      return List.of();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Replaces a file so that a crash leaves the old one or the new one. */
  public void write(String name, String text) {
    write(name, new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)));
  }

  void write(String name, InputStream content) {
    Path target = new Path(path, name);
    Path draft = target.suffix(UNFINISHED);
    unchecked(
        () -> {
          try (OutputStream out = fileSystem.create(draft, true)) {
            content.transferTo(out);
          }
          // HDFS and object stores do not rename onto a file; read() covers the gap.
          if (!fileSystem.rename(draft, target)
              && !(fileSystem.delete(target, false) && fileSystem.rename(draft, target))) {
            throw new IOException("cannot replace " + target);
          }
          return target;
        });
  }

  /** Creates an empty file, unless it is there. Hadoop's local version of this is not atomic. */
  boolean createNew(String name) {
    Path file = new Path(path, name);
    try {
      if (!fileSystem.mkdirs(path)) {
        throw new IOException("the folder cannot be made");
      }
      return isLocal()
          ? new File(file.toUri().getPath()).createNewFile()
          : fileSystem.createNewFile(file);
    } catch (IOException e) {
      throw new BadInputException(
          "cannot write to "
              + this
              + " ("
              + e.getMessage()
              + "); check the path and its permissions");
    }
  }

  /** In milliseconds since the epoch; zero if it is gone. */
  long modified() {
    return list().stream().mapToLong(FileStatus::getModificationTime).max().orElse(0);
  }

  /** This path as an input file. */
  Source source() {
    return new Source() {
      @Override
      public String name() {
        return Folder.this.toString();
      }

      @Override
      public long size() {
        return list().stream().mapToLong(FileStatus::getLen).sum();
      }

      @Override
      public InputStream open() throws IOException {
        return fileSystem.open(path);
      }
    };
  }

  public Optional<String> read(String name) {
    for (String candidate : isLocal() ? List.of(name) : List.of(name, name + UNFINISHED)) {
      try (InputStream in = fileSystem.open(new Path(path, candidate))) {
        return Optional.of(new String(in.readAllBytes(), StandardCharsets.UTF_8));
      } catch (FileNotFoundException e) {
        // Try the next name.
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return Optional.empty();
  }

  public void delete(String name) {
    for (String candidate : List.of(name, name + UNFINISHED)) {
      unchecked(() -> fileSystem.delete(new Path(path, candidate), false));
    }
  }

  /** Deletes a table's own files, and the folder if nothing else is in it. */
  public void deleteTable() {
    delete("_SUCCESS");
    delete(VISIBLE);
    for (FileStatus file : list()) {
      String name = file.getPath().getName();
      if (file.isDirectory() && STAGING.matcher(name).matches()) {
        child(name).deleteTable();
      } else if (file.isFile() && TABLE_FILE.matcher(name).matches()) {
        unchecked(() -> fileSystem.delete(file.getPath(), false));
      }
    }
    if (list().isEmpty()) {
      unchecked(() -> fileSystem.delete(path, false));
    }
  }

  /** Spark's own overwrite would delete whatever else a user has put here. */
  public void writeTable(SparkSession spark, StructType schema, JavaRDD<Row> rows) {
    deleteTable();
    boolean mayScatter = isLocal() && !spark.sparkContext().isLocal();
    if (mayScatter) {
      write(VISIBLE, "");
    }
    JavaRDD<Row> checked = mayScatter ? whereVisible(rows, child(VISIBLE).toString()) : rows;
    spark.createDataFrame(checked, schema).write().mode(SaveMode.Append).parquet(url());
    delete(VISIBLE);
  }

  /** Each task first looks for a file that the driver has just written. */
  private static JavaRDD<Row> whereVisible(JavaRDD<Row> rows, String file) {
    return rows.mapPartitions(
        partition -> {
          if (!new File(file).exists()) {
            throw new BadInputException(
                "an executor cannot see "
                    + new File(file).getParent()
                    + ", so the output would be scattered over the workers' local disks; give --out on shared storage, such as hdfs:// or a common mount");
          }
          return partition;
        });
  }

  public boolean hasTable() {
    return child("_SUCCESS").exists();
  }

  public Dataset<Row> readTable(SparkSession spark, StructType schema) {
    // A folder's name is not a pattern, whatever brackets it holds.
    return spark
        .read()
        .schema(schema)
        .option("__globPaths__", false)
        .option("pathGlobFilter", "part-*.parquet")
        .parquet(url());
  }

  @Override
  public String toString() {
    return isLocal() ? path.toUri().getPath() : url();
  }
}
