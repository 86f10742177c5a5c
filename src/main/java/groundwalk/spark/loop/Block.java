package groundwalk.spark.loop;

import groundwalk.core.TreeSum;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** Consecutive tasks of one parameter point that run on one core, with the sum of their sums. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Block(List<TaskState> states, double[] sums) implements Serializable {
  public int point() {
    return states.get(0).point();
  }

  public Block advanced(Stage stage, double sliceSeconds, Segment.Supervisor supervisor) {
    Segment segment = new Segment(stage, sliceSeconds, supervisor, states.iterator());
    List<TaskState> after = new ArrayList<>();
    double[] total =
        TreeSum.of(
            0,
            states.size(),
            k -> {
              Segment.Output output = segment.next();
              after.add(output.state());
              return output.sums();
            });
    return new Block(after, total);
  }
}
