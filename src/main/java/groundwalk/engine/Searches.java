package groundwalk.engine;

import groundwalk.core.Numbers;
import groundwalk.method.Search;
import groundwalk.settings.Limits;
import groundwalk.spark.Parcel;
import groundwalk.spark.Progress;
import groundwalk.spark.Tasks;
import groundwalk.store.Rows.IterationRow;
import groundwalk.store.SearchCheckpoint;
import groundwalk.store.StoredRun;
import groundwalk.store.Table;
import java.io.Serializable;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.SerializableWritable;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;

/**
 * Takes a run's searches to their results. Between steps the workers stay where Spark has cached
 * them, and only positions and sums travel.
 */
final class Searches {
  /** After this many steps the workers come home, which also cuts Spark's record of their past. */
  private static final int STEPS_BETWEEN_CHECKPOINTS = 16;

  /** The driver holds this much several times over while it receives it. */
  private static final long MOST_BYTES_AT_ONCE = 1 << 27;

  private final SparkSession spark;
  private final StoredRun run;
  private final Progress progress;
  private final BooleanSupplier stop;

  /** The workers of one task, from number {@code first} on. */
  private record Block(int first, Search.Harvest harvest) implements Serializable {}

  Searches(SparkSession spark, StoredRun run, Progress progress, BooleanSupplier stop) {
    this.spark = spark;
    this.run = run;
    this.progress = progress;
    this.stop = stop;
  }

  /** False if it is stopped first. */
  boolean finish() {
    List<Search> searches = run.searches();
    Map<String, byte[]> results = new LinkedHashMap<>();
    List<IterationRow> rows = new ArrayList<>();
    for (int point = 0; point < searches.size() && results.size() == point; point++) {
      Search search = searches.get(point);
      SearchCheckpoint at = advance(search, point);
      for (Search.Iteration iteration : at.iterations()) {
        rows.add(new IterationRow(point, search.sites(), iteration));
      }
      search.result(at.position()).ifPresent(result -> results.put(search.file(), result));
    }
    if (searches.isEmpty()) {
      return true;
    }
    run.verifyLock();
    Table.ITERATIONS.store(spark, run.folder(), rows);
    if (results.size() < searches.size()) {
      return false;
    }
    run.adopt(results);
    return true;
  }

  private SearchCheckpoint advance(Search search, int point) {
    SearchCheckpoint at =
        SearchCheckpoint.read(run.folder(), point, progress)
            .orElseGet(
                () ->
                    new SearchCheckpoint(
                        search.start(),
                        Collections.nCopies(search.workers(), new byte[0]),
                        List.of()));
    Broadcast<Search> shared = Tasks.context(spark).broadcast(search);
    while (search.result(at.position()).isEmpty() && !stop.getAsBoolean()) {
      at = steps(shared, at);
      run.verifyLock();
      at.write(run.folder(), point);
    }
    shared.unpersist();
    return at;
  }

  private SearchCheckpoint steps(Broadcast<Search> shared, SearchCheckpoint from) {
    Search search = shared.value();
    List<Search.Iteration> iterations = new ArrayList<>(from.iterations());
    byte[] position = from.position();
    JavaRDD<SerializableWritable<Parcel>> blocks = dealt(from.workers());
    long deadline =
        System.nanoTime()
            + (long) (1e9 * Math.min(1e9, Limits.of(run.settings()).checkpointSeconds()));
    do {
      JavaRDD<SerializableWritable<Parcel>> next = sampled(blocks, shared, position).cache();
      double[] sums = summed(next, search.mostSums());
      blocks.unpersist(false);
      blocks = next;
      Search.Step step = search.step(position, sums);
      position = step.position();
      iterations.add(step.iteration());
      show(search, step.iteration());
    } while (iterations.size() % STEPS_BETWEEN_CHECKPOINTS != 0
        && search.result(position).isEmpty()
        && !stop.getAsBoolean()
        && System.nanoTime() < deadline);
    List<byte[]> workers =
        Tasks.collect(
            blocks.flatMap(block -> Parcel.<Block>open(block).harvest.workers().iterator()));
    blocks.unpersist(false);
    return new SearchCheckpoint(position, workers, iterations);
  }

  /** Fetches the tasks' sums in slices, each well within what Spark lets one job return. */
  private double[] summed(JavaRDD<SerializableWritable<Parcel>> blocks, int most) {
    long limit = spark.sparkContext().getConf().getSizeAsBytes("spark.driver.maxResultSize", "1g");
    long bytes = Math.min(MOST_BYTES_AT_ONCE, limit > 0 ? limit / 2 : Long.MAX_VALUE);
    int width = (int) Math.max(1, bytes / Double.BYTES / blocks.getNumPartitions());
    DoubleBuffer total = DoubleBuffer.allocate(most);
    for (int from = 0; from < most; from += width) {
      int first = from;
      List<double[]> slices =
          Tasks.collect(
              blocks.map(
                  block ->
                      ArrayUtils.subarray(
                          Parcel.<Block>open(block).harvest.sums(), first, first + width)));
      total.put(Search.sum(0, slices.size(), slices::get));
    }
    return Arrays.copyOf(total.array(), total.position());
  }

  private JavaRDD<SerializableWritable<Parcel>> dealt(List<byte[]> workers) {
    int size =
        Integer.highestOneBit(
            Math.max(1, workers.size() / spark.sparkContext().defaultParallelism()));
    List<Block> blocks = new ArrayList<>();
    for (int first = 0; first < workers.size(); first += size) {
      blocks.add(
          new Block(
              first,
              new Search.Harvest(
                  List.copyOf(workers.subList(first, Math.min(workers.size(), first + size))),
                  new double[0])));
    }
    return Tasks.context(spark).parallelize(blocks, blocks.size()).map(Parcel::of);
  }

  private static JavaRDD<SerializableWritable<Parcel>> sampled(
      JavaRDD<SerializableWritable<Parcel>> blocks, Broadcast<Search> search, byte[] position) {
    return blocks.map(
        parcel -> {
          Block block = Parcel.open(parcel);
          return Parcel.of(
              new Block(
                  block.first,
                  search.value().sample(position, block.first, block.harvest.workers())));
        });
  }

  private void show(Search search, Search.Iteration step) {
    if (step.note() != null) {
      progress.warn(step.note());
    }
    progress.show(
        "optimising " + search.sites() + " sites",
        "step %d, energy per site %s"
            .formatted(
                step.iteration(),
                Numbers.withError(step.energy() / search.sites(), step.error() / search.sites())));
  }
}
