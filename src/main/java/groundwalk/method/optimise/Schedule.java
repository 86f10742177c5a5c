package groundwalk.method.optimise;

import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import groundwalk.job.Optimiser;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where an optimisation stands between two steps, and the rules that take it on. Each start gets a
 * short trial, and the best goes on. Steps then come in blocks. When a block is no lower than the
 * last, the samples grow; when they are at their most, the block's mean parameters are the result.
 * A guide is then fitted to its own projection for two more blocks.
 */
final class Schedule {
  /** The steps of a start's trial, of which the second half is judged. */
  private static final int TRIAL = 16;

  /** The steps of a block, whose mean energy has a fifth of one step's error. */
  private static final int BLOCK = 25;

  /** If the workers part again after so many gatherings, the user is told. */
  private static final int MOST_GATHERINGS = 2;

  /** A fit that multiplies the local energy's variance by more than this has ruined the guide. */
  private static final double RUINED = 8;

  /** The share of the way to the projection that a step of the fit takes. */
  private static final double FIT_RATE = 0.3;

  /** Beyond this, the variance would grow faster than the formula allows for. */
  private static final double MOST_FLATTENING = 0.1;

  /**
   * What does not change on the way.
   *
   * @param rate the imaginary time of a full step
   * @param samples for each stage
   * @param fitAbove the variance of the local energy above which the result is fitted
   * @param flatteningScale N (|H| / N)^2 for a Jastrow guide, or else infinite; see {@link
   *     Schedule#flattened}
   * @param advice what the user should hear at the first step
   */
  record Plan(
      List<double[]> starts,
      double rate,
      List<Integer> samples,
      int iterations,
      double fitAbove,
      double flatteningScale,
      @Nullable String advice)
      implements Serializable {
    /** The steps that each start gets. */
    int trial() {
      return Math.max(1, Math.min(TRIAL, iterations / 2 / starts.size()));
    }
  }

  private final Plan plan;
  int iteration;
  int start;
  int stage;
  boolean done;
  private boolean trying;
  double[] parameters;

  private final StepControl control;
  private StepBlock block;

  /** The last block's energy; or, during the trials, that of the best start so far. */
  private double reference = Double.POSITIVE_INFINITY;

  private int best;
  private double[] bestParameters = {};

  /**
   * Whether the workers are to be gathered in one valley before the next step, and how often they
   * were.
   */
  boolean gathers;

  private int gatherings;

  /** The variance before the fit, whose parameters wait in {@link #bestParameters}. */
  private double unfitted = Double.POSITIVE_INFINITY;

  private @Nullable String note;

  Schedule(Plan plan) {
    this.plan = plan;
    parameters = plan.starts.get(0);
    control = new StepControl(parameters);
    block = new StepBlock(parameters.length);
    trying = plan.starts.size() > 1 && plan.iterations > plan.starts.size();
  }

  Schedule(Plan plan, byte[] saved) {
    this(plan);
    Unpacker in = new Unpacker(saved);
    iteration = in.getInt();
    start = in.getInt();
    stage = in.getInt();
    done = in.getInt() == 1;
    trying = in.getInt() == 1;
    control.retries = in.getInt();
    block.steps = in.getInt();
    best = in.getInt();
    control.ceiling = in.getDouble();
    control.caution = in.getDouble();
    block.energies = in.getDouble();
    block.squares = in.getDouble();
    reference = in.getDouble();
    parameters = in.getDoubles();
    control.before = in.getDoubles();
    block.sums = in.getDoubles();
    bestParameters = in.getDoubles();
    if (in.hasMore()) {
      gathers = in.getInt() == 1;
      gatherings = in.getInt();
      block.latest = in.getDouble();
      block.changes = in.getDouble();
      unfitted = in.getDouble();
    } else {
      // Formats 2 and 3 lack these, so this block cannot show stuck workers.
      block.changes = Double.POSITIVE_INFINITY;
    }
  }

  byte[] save() {
    Packer out = new Packer();
    IntStream.of(
            iteration,
            start,
            stage,
            done ? 1 : 0,
            trying ? 1 : 0,
            control.retries,
            block.steps,
            best)
        .forEach(out::putInt);
    DoubleStream.of(control.ceiling, control.caution, block.energies, block.squares, reference)
        .forEach(out::putDouble);
    Stream.of(parameters, control.before, block.sums, bestParameters).forEach(out::putDoubles);
    out.putInt(gathers ? 1 : 0)
        .putInt(gatherings)
        .putDouble(block.latest)
        .putDouble(block.changes)
        .putDouble(unfitted);
    return out.finish();
  }

  int samples() {
    return plan.samples.get(isFitting() ? 0 : stage);
  }

  /** Whether the parameters have just jumped to another start, or back to the best. */
  boolean beginsTrial() {
    return control.isFresh() && block.steps == 0;
  }

  boolean isFitting() {
    return stage >= plan.samples.size();
  }

  /** Takes one step from what was sampled at the present parameters. */
  Optimiser.Iteration advance(StepSums sums, double constant) {
    Covariances moments = sums.sampled();
    int samples = samples();
    String phase = trying ? "start " + (start + 1) : isFitting() ? "fit" : "descent";
    double energy = moments.energy();
    NaturalGradient direction = sums.direction().orElse(null);
    double size = 0;
    note = iteration == 0 ? plan.advice : null;
    iteration++;
    gathers = false;
    if (unfitted < Double.POSITIVE_INFINITY && !(moments.variance() <= RUINED * unfitted)) {
      done = true;
      parameters = bestParameters;
    } else if (direction == null || !(isFitting() || control.accepts(moments))) {
      parameters = control.retreat(parameters);
      // A poor start is expected to stumble, and says nothing of the one that wins.
      note =
          trying
              ? null
              : "Step %d %s, and was undone and retried at half the size."
                  .formatted(iteration - 1, direction == null ? "gave NaN" : "raised the energy");
    } else {
      control.accept(parameters, moments);
      size = control.size(direction, isFitting() ? FIT_RATE : plan.rate);
      parameters = control.step(direction, size);
      record(moments);
    }
    if (!done && !isFitting() && iteration >= plan.iterations) {
      done = true;
      parameters = control.before;
      note =
          "The optimisation ended after %d iterations, before the energy was flat. Raise --iterations, or go on from this folder with --state."
              .formatted(iteration);
    }
    return new Optimiser.Iteration(
        iteration,
        energy + constant,
        moments.error(),
        moments.variance(),
        samples,
        size,
        note,
        phase);
  }

  private void record(Covariances moments) {
    if (trying && block.steps == plan.trial() / 2) {
      block.energies = 0;
    }
    block.add(control.before, moments);
    if (block.steps < (trying ? plan.trial() : BLOCK)) {
      return;
    }
    if (trying) {
      endTrial();
    } else {
      endBlock(moments.variance());
    }
    block = new StepBlock(parameters.length);
  }

  private void endTrial() {
    if (block.energies < reference) {
      reference = block.energies;
      best = start;
      bestParameters = parameters;
    }
    if (++start < plan.starts.size()) {
      parameters = plan.starts.get(start);
    } else {
      start = best;
      parameters = bestParameters;
      trying = false;
      reference = Double.POSITIVE_INFINITY;
    }
    control.before = parameters;
    control.forgetEnergy();
  }

  private void endBlock(double variance) {
    boolean stuck = block.isStuck();
    if (stuck && gatherings < MOST_GATHERINGS) {
      gathers = true;
      gatherings++;
      reference = Double.POSITIVE_INFINITY;
      control.forgetEnergy();
      return;
    }
    if (stuck && gatherings++ == MOST_GATHERINGS) {
      note =
          "The optimiser's chains keep freezing in different valleys, so the state may be poor. Try another --seed or --ansatz.";
    }
    boolean flat = block.isFlatAfter(reference);
    reference = block.energy();
    if (!flat && !isFitting()) {
      return;
    }
    double[] average = block.meanParameters();
    int last = plan.samples.size() + (isFitting() || variance > plan.fitAbove ? 1 : -1);
    if (stage >= last) {
      done = true;
      parameters = isFitting() ? average : flattened(average, variance);
    } else if (++stage == plan.samples.size()) {
      unfitted = variance;
      bestParameters = average;
    }
  }

  /**
   * The state of lowest energy has lighter tails than the ground state, and a walker that reaches
   * them takes over its population. So a guide that is not fitted is raised to the power 1 -
   * sqrt(variance / scale). That adds about a third to the variance, and leaves an exact guide
   * alone.
   */
  private double[] flattened(double[] result, double variance) {
    double power = 1 - Math.min(MOST_FLATTENING, Math.sqrt(variance / plan.flatteningScale));
    return Arrays.stream(result).map(parameter -> power * parameter).toArray();
  }
}
