package groundwalk.spark.loop;

import groundwalk.core.TreeSum;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Consecutive tasks of one parameter point, with the sum of their sums and all their rows. Those
 * that go out run on one core.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Block(List<TaskState> states, double[] sums, List<float[]> rows)
    implements Serializable {
  public int point() {
    return states.get(0).point();
  }

  public int first() {
    return states.get(0).chain();
  }

  public Block advanced(Stage stage, double sliceSeconds, Segment.Supervisor supervisor) {
    Segment segment = new Segment(stage, sliceSeconds, supervisor, states.iterator());
    return joined(
        states.size(),
        k -> {
          Segment.Output output = segment.next();
          return new Block(List.of(output.state()), output.sums(), output.rows());
        });
  }

  /** Asks for the blocks in order, and adds their sums in a {@link TreeSum}. */
  static Block joined(int count, IntFunction<Block> blocks) {
    List<TaskState> states = new ArrayList<>();
    List<float[]> rows = new ArrayList<>();
    double[] sums =
        TreeSum.of(
            0,
            count,
            k -> {
              Block block = blocks.apply(k);
              states.addAll(block.states);
              rows.addAll(block.rows);
              return block.sums;
            });
    return new Block(states, sums, rows);
  }
}
