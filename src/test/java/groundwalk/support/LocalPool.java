package groundwalk.support;

import groundwalk.job.Effort;
import groundwalk.job.Method;
import groundwalk.job.Result;
import groundwalk.job.Simulation;
import groundwalk.spark.loop.Block;
import groundwalk.spark.loop.GatheredPool;
import groundwalk.spark.loop.Loop;
import groundwalk.spark.loop.Measuring;
import groundwalk.spark.loop.Stage;
import java.util.List;
import java.util.stream.IntStream;

/** Runs the product's loop in the calling thread, without Spark or checkpoints. */
public class LocalPool extends GatheredPool {
  public static final Loop LOOP =
      new Loop(Double.POSITIVE_INFINITY, () -> Double.POSITIVE_INFINITY, () -> false);

  public LocalPool(Stage stage) {
    super(stage, List.of());
  }

  @Override
  protected int cores() {
    return 1;
  }

  @Override
  protected List<Block> run(Stage stage, List<Block> blocks, double sliceSeconds) {
    return blocks.stream()
        .map(block -> block.advanced(stage, sliceSeconds, work -> false))
        .toList();
  }

  @Override
  public void checkpoint(Stage stage) {}

  /** What Spark's analysis finds for a job of one point. */
  List<Result> results(Measuring stage) {
    Method method = stage.job().get().points().get(0);
    List<Simulation> chains =
        all(stage).stream().map(row -> method.restore(row.chain(), row.state())).toList();
    Effort total = chains.stream().map(Simulation::effort).reduce(Effort.NONE, Effort::plus);
    return IntStream.range(0, method.observables().size())
        .mapToObj(
            k ->
                method.estimates(
                    k,
                    stage.plan().equilibrations().get(0),
                    chains.stream().map(chain -> chain.measured(k)).toList(),
                    total))
        .flatMap(List::stream)
        .toList();
  }
}
