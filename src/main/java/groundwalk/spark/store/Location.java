package groundwalk.spark.store;

import groundwalk.core.BadInputException;
import groundwalk.core.Source;
import groundwalk.spark.cluster.Tasks;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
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

/**
 * A folder or a file on any Hadoop file system. It deletes only files whose names Groundwalk gives.
 */
public final class Location {
  /** What Spark's Parquet writer leaves, checksums included. */
  private static final Pattern TABLE_FILE =
      Pattern.compile("\\.?(part-\\d+-[0-9a-f-]{36}[-.]c\\d+.*\\.parquet|_SUCCESS)(\\.crc)?");

  private static final Pattern STAGING =
      Pattern.compile("_temporary|\\d+|(attempt|task)_[\\d_mr]+");
  private static final String VISIBLE = "_visible";
  static final String WHOLE = "_SUCCESS";
  static final String UNFINISHED = ".tmp";

  private final FileSystem fileSystem;
  private final Path path;

  private Location(FileSystem fileSystem, Path path) {
    this.fileSystem = fileSystem;
    this.path = path;
  }

  public static Location at(String location, Configuration hadoop) {
    try {
      Path path = new Path(location);
      FileSystem fileSystem = path.getFileSystem(hadoop);
      // Without side-car checksums, a small file is replaced in one rename.
      return new Location(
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

  public Location child(String name) {
    return new Location(fileSystem, new Path(path, name));
  }

  public String url() {
    return path.toString();
  }

  public boolean isLocal() {
    return "file".equals(path.toUri().getScheme());
  }

  public boolean exists() {
    return Retry.of(() -> fileSystem.exists(path));
  }

  public boolean isFile() {
    return exists() && Retry.of(() -> fileSystem.getFileStatus(path).isFile());
  }

  /** Sorted; none if there is no such folder. */
  public List<String> names() {
    return list().stream().map(file -> file.getPath().getName()).sorted().toList();
  }

  private List<FileStatus> list() {
    return Retry.of(
        () -> {
          try {
            return List.of(fileSystem.listStatus(path));
          } catch (FileNotFoundException e) {
            return List.of();
          }
        });
  }

  /** Replaces a file so that a crash leaves the old one or the new one. */
  public void write(String name, String text) {
    Retry.of(() -> write(name, new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8))));
  }

  Path write(String name, InputStream content) {
    Path target = new Path(path, name);
    Path draft = target.suffix(UNFINISHED);
    return Retry.once(
        () -> {
          // After a crash in the gap below, the draft is the only copy.
          if (!isLocal() && fileSystem.exists(draft) && !fileSystem.exists(target)) {
            rename(draft, target);
          }
          try (OutputStream out = fileSystem.create(draft, true)) {
            content.transferTo(out);
          }
          // HDFS and object stores do not rename onto a file; read() covers the gap.
          if (!isLocal()) {
            fileSystem.delete(target, false);
          }
          return rename(draft, target);
        });
  }

  private Path rename(Path from, Path to) throws IOException {
    if (!fileSystem.rename(from, to)) {
      throw new IOException("cannot move " + from + " to " + to);
    }
    return to;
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

  /** When the newest of these files changed, in milliseconds since the epoch; zero for none. */
  long modified(Predicate<String> names) {
    return list().stream()
        .filter(file -> names.test(file.getPath().getName()))
        .mapToLong(FileStatus::getModificationTime)
        .max()
        .orElse(0);
  }

  /** This path as an input file. */
  Source source() {
    return new Source() {
      @Override
      public String name() {
        return Location.this.toString();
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
    return Retry.of(() -> readOnce(name));
  }

  private Optional<String> readOnce(String name) throws IOException {
    // A writer may close the gap between the first two looks.
    for (String candidate : isLocal() ? List.of(name) : List.of(name, name + UNFINISHED, name)) {
      try (InputStream in = fileSystem.open(new Path(path, candidate))) {
        return Optional.of(new String(in.readAllBytes(), StandardCharsets.UTF_8));
      } catch (FileNotFoundException e) {
        // Try the next name.
      }
    }
    return Optional.empty();
  }

  public void delete(String name) {
    for (String candidate : List.of(name, name + UNFINISHED)) {
      Retry.of(() -> fileSystem.delete(new Path(path, candidate), false));
    }
  }

  /** Deletes a table's own files, and the folder if nothing else is in it. */
  public void deleteTable() {
    delete(WHOLE);
    delete(VISIBLE);
    for (FileStatus file : list()) {
      String name = file.getPath().getName();
      if (file.isDirectory() && STAGING.matcher(name).matches()) {
        child(name).deleteTable();
      } else if (file.isFile() && TABLE_FILE.matcher(name).matches()) {
        Retry.of(() -> fileSystem.delete(file.getPath(), false));
      }
    }
    if (list().isEmpty()) {
      Retry.of(() -> fileSystem.delete(path, false));
    }
  }

  /** Spark's own overwrite would delete whatever else a user has put here. */
  public void writeTable(SparkSession spark, StructType schema, JavaRDD<Row> rows) {
    Retry.of(() -> writeTableOnce(spark, schema, rows));
  }

  private Path writeTableOnce(SparkSession spark, StructType schema, JavaRDD<Row> rows) {
    deleteTable();
    boolean mayScatter = mayScatter(spark);
    if (mayScatter) {
      write(VISIBLE, "");
    }
    spark
        .createDataFrame(mayScatter ? whereVisible(rows) : rows, schema)
        .write()
        .mode(SaveMode.Append)
        .parquet(url());
    delete(VISIBLE);
    markWhole();
    return path;
  }

  private boolean mayScatter(SparkSession spark) {
    return isLocal() && !spark.sparkContext().isLocal();
  }

  /**
   * Refuses a folder that the present executors cannot see. Later ones are checked whenever they
   * write.
   */
  public void requireShared(SparkSession spark) {
    if (mayScatter(spark)) {
      write(VISIBLE, "");
      int tasks = 2 * spark.sparkContext().defaultParallelism();
      try {
        whereVisible(Tasks.context(spark).parallelize(Collections.nCopies(tasks, 0), tasks))
            .count();
      } finally {
        delete(VISIBLE);
      }
    }
  }

  /** A site may have told Spark not to. */
  private void markWhole() {
    if (!hasTable()) {
      Retry.of(() -> fileSystem.createNewFile(new Path(path, WHOLE)));
    }
  }

  /** Moves whatever is left of a table's files, and marks the table whole in its new place. */
  void moveTable(Location to) {
    Retry.of(() -> fileSystem.mkdirs(to.path));
    for (String name : names()) {
      if (TABLE_FILE.matcher(name).matches() && !name.contains(WHOLE)) {
        // An object store's rename is a copy and a deletion, and a crash may fall between them.
        Path target = new Path(to.path, name);
        Retry.of(() -> fileSystem.delete(target, false));
        Retry.once(() -> rename(new Path(path, name), target));
      }
    }
    to.markWhole();
    deleteTable();
  }

  /** Each task first looks for a file that the driver has just written. */
  private <T> JavaRDD<T> whereVisible(JavaRDD<T> rows) {
    String file = child(VISIBLE).toString();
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
    return child(WHOLE).exists();
  }

  /** Whether it has any of a table's rows, marked whole or not. */
  public boolean hasParts() {
    return names().stream().anyMatch(name -> name.startsWith("part-"));
  }

  public Dataset<Row> readTable(SparkSession spark, StructType schema) {
    // A folder's name is not a pattern, whatever brackets it holds.
    return spark
        .read()
        .schema(schema)
        .option("__globPaths__", false)
        // A site's settings must not turn a file that cannot be read into an empty one.
        .option("ignoreCorruptFiles", false)
        .option("ignoreMissingFiles", false)
        .option("parquet.page.verify-checksum.enabled", true)
        .option("pathGlobFilter", "part-*.parquet")
        .parquet(url());
  }

  @Override
  public String toString() {
    return isLocal() ? path.toUri().getPath() : url();
  }
}
