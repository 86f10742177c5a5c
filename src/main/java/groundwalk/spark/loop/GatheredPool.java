package groundwalk.spark.loop;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Small tasks, whose states come back to the driver after every round. An exchange can read and
 * replace them, and has the sum of their sums. No round depends on what Spark remembers of an
 * earlier one.
 */
public abstract class GatheredPool implements TaskPool {
  /**
   * Spark copies what a task returns several times, so so many numbers in rows come from one task
   * at a time.
   */
  private static final long MANY_ROWS = 1 << 24;

  private final Map<Integer, List<TaskState>> states = new TreeMap<>();

  /** Of the last round, by point. */
  private final Map<Integer, Block> found = new HashMap<>();

  /** Takes the states that a checkpoint holds, in any order; the other tasks start afresh. */
  protected GatheredPool(Stage stage, List<TaskState> saved) {
    fill(stage);
    saved.stream().filter(row -> row.chain() < stage.tasks(row.point())).forEach(this::put);
  }

  /** A point may get its tasks only at a later stage. */
  private void fill(Stage stage) {
    for (int point = 0; point < stage.points(); point++) {
      List<TaskState> own = states.computeIfAbsent(point, none -> new ArrayList<>());
      while (own.size() < stage.tasks(point)) {
        own.add(TaskState.of(point, own.size(), stage.origin(point), null));
      }
    }
  }

  /** How many blocks can run at once. */
  protected abstract int cores();

  /**
   * Advances the blocks, and keeps their order. It may join all those of a point, as {@link
   * Block#joined} does.
   */
  protected abstract List<Block> run(Stage stage, List<Block> blocks, double sliceSeconds);

  private List<TaskState> of(int point) {
    return Objects.requireNonNull(states.get(point));
  }

  private void put(TaskState row) {
    of(row.point()).set(row.chain(), row);
  }

  /** Those that the stage still has. */
  protected final List<TaskState> all(Stage stage) {
    fill(stage);
    return states.values().stream()
        .flatMap(List::stream)
        .filter(row -> stage.tasks(row.point()) > 0)
        .toList();
  }

  @Override
  public final long unfinished(Stage stage) {
    return all(stage).stream().filter(row -> row.isUnfinished(stage)).count();
  }

  @Override
  public final void advance(Stage stage, double seconds) {
    fill(stage);
    List<Block> blocks = new ArrayList<>();
    for (int point = stage.points() - 1; point >= 0; point--) {
      // A power of two, so that the sums round alike on any number of cores.
      int size =
          stage.mostRows() > MANY_ROWS
              ? 1
              : Integer.highestOneBit(Math.max(1, stage.tasks(point) / cores()));
      for (int first = 0; first < stage.tasks(point); first += size) {
        blocks.add(
            new Block(
                List.copyOf(of(point).subList(first, Math.min(stage.tasks(point), first + size))),
                new double[0],
                List.of()));
      }
    }
    // Every stretch of the list then has its share of the large systems.
    blocks.sort(Comparator.comparingInt(Block::first));
    found.clear();
    run(stage, blocks, seconds / Math.ceil((double) unfinished(stage) / cores())).stream()
        .collect(Collectors.groupingBy(Block::point))
        .forEach((point, own) -> found.put(point, Block.joined(own.size(), own::get)));
    found.values().forEach(block -> block.states().forEach(this::put));
  }

  /** In the order of the tasks' numbers. */
  List<byte[]> states(int point) {
    return of(point).stream().map(row -> Objects.requireNonNull(row.state())).toList();
  }

  void replace(int point, int number, byte[] state) {
    put(TaskState.of(point, number, of(point).get(number).effort().time(), state));
  }

  Block found(int point) {
    return Objects.requireNonNull(found.get(point));
  }
}
