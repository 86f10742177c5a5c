package groundwalk.spark.loop;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.job.Job;
import groundwalk.job.Method;
import groundwalk.job.Result;
import java.util.List;
import java.util.Map;

/**
 * Each point's simulations run to the time of the plan. Their estimates then say whether to go
 * further.
 */
public record Measuring(Shared<Job> job, Plan plan) implements Stage {
  public static final String NAME = "sampling";

  /** Takes each point's results. */
  public Measuring exchange(Map<Integer, List<Result>> results) {
    return new Measuring(job, plan.towards(job.get(), results));
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public int points() {
    return job.get().points().size();
  }

  @Override
  public int tasks(int point) {
    return job.get().chains();
  }

  @Override
  public int parts() {
    return job.get().points().get(0).parts();
  }

  @Override
  public double origin(int point) {
    return -plan.burnIn(point) - job.get().points().get(point).warmUp();
  }

  @Override
  public double target(int point) {
    return plan.target(point);
  }

  @Override
  public double cost(int point) {
    return job.get().points().get(point).pace().cost();
  }

  @Override
  public JsonNode toJson() {
    return plan.toJson(job.get());
  }

  @Override
  public Opener open(int point) {
    Method method = job.get().points().get(point);
    return (number, saved) ->
        saved == null
            ? method.start(number, plan.equilibrations().get(point))
            : method.restore(number, saved);
  }
}
