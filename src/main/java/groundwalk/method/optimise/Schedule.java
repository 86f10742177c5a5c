package groundwalk.method.optimise;

import groundwalk.core.BadInputException;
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
  private static final int TRIAL = 16;
  private static final int BLOCK = 25;

  /** No step moves the state further than this, in the metric of states. */
  private static final double LONGEST_STEP = 0.3;

  private static final int MOST_RETRIES = 30;

  /**
   * The metric hardly weighs a parameter that only rare states feel, so no step changes one by more
   * than this.
   */
  private static final double LARGEST_CHANGE = 0.2;

  /**
   * Workers in different valleys differ far more than the steps do. Chance gives this ratio of the
   * two variances less than once in ten thousand blocks.
   */
  private static final double STUCK = 8;

  private static final int MOST_GATHERINGS = 2;

  /** Of the energy: smaller changes do not count, and smaller errors are mostly rounding. */
  private static final double RESOLUTION = 1e-6;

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
   *     Descent#flattened}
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

  /** Where the last step came from, and its energy with a margin for chance. */
  private double[] before;

  private double ceiling = Double.POSITIVE_INFINITY;
  private double caution = 1;
  private int retries;

  /**
   * Over this block so far: the steps, and the sums of the energy, its error's square and the
   * parameters.
   */
  private int steps;

  private double energies;
  private double squares;
  private double[] sums;

  /** The last block's energy; or, during the trials, that of the best start so far. */
  private double reference = Double.POSITIVE_INFINITY;

  private int best;
  private double[] bestParameters = {};

  /** The last step's energy, and the squares of its changes over this block. */
  private double latest;

  private double changes;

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
    before = parameters;
    sums = new double[parameters.length];
    trying = plan.starts.size() > 1 && plan.iterations > plan.starts.size();
  }

  Schedule(Plan plan, byte[] saved) {
    this.plan = plan;
    Unpacker in = new Unpacker(saved);
    iteration = in.getInt();
    start = in.getInt();
    stage = in.getInt();
    done = in.getInt() == 1;
    trying = in.getInt() == 1;
    retries = in.getInt();
    steps = in.getInt();
    best = in.getInt();
    ceiling = in.getDouble();
    caution = in.getDouble();
    energies = in.getDouble();
    squares = in.getDouble();
    reference = in.getDouble();
    parameters = in.getDoubles();
    before = in.getDoubles();
    sums = in.getDoubles();
    bestParameters = in.getDoubles();
    if (in.hasMore()) {
      gathers = in.getInt() == 1;
      gatherings = in.getInt();
      latest = in.getDouble();
      changes = in.getDouble();
      unfitted = in.getDouble();
    } else {
      // Formats 2 and 3 lack these, so this block cannot show stuck workers.
      changes = Double.POSITIVE_INFINITY;
    }
  }

  byte[] save() {
    Packer out = new Packer();
    IntStream.of(iteration, start, stage, done ? 1 : 0, trying ? 1 : 0, retries, steps, best)
        .forEach(out::putInt);
    DoubleStream.of(ceiling, caution, energies, squares, reference).forEach(out::putDouble);
    Stream.of(parameters, before, sums, bestParameters).forEach(out::putDoubles);
    out.putInt(gathers ? 1 : 0)
        .putInt(gatherings)
        .putDouble(latest)
        .putDouble(changes)
        .putDouble(unfitted);
    return out.finish();
  }

  int samples() {
    return plan.samples.get(isFitting() ? 0 : stage);
  }

  /** Whether the parameters have just jumped to another start, or back to the best. */
  boolean beginsTrial() {
    return ceiling == Double.POSITIVE_INFINITY && retries == 0 && steps == 0;
  }

  boolean isFitting() {
    return stage >= plan.samples.size();
  }

  /** Takes one step from what was sampled at the present parameters. */
  Optimiser.Iteration advance(Covariances moments, double constant) {
    int samples = samples();
    String phase = trying ? "start " + (start + 1) : isFitting() ? "fit" : "descent";
    double energy = moments.energy();
    Covariances.Direction direction = moments.direction().orElse(null);
    double size = 0;
    note = iteration == 0 ? plan.advice : null;
    iteration++;
    gathers = false;
    if (unfitted < Double.POSITIVE_INFINITY && !(moments.variance() <= RUINED * unfitted)) {
      done = true;
      parameters = bestParameters;
    } else if (direction == null || !(isFitting() || energy - 4 * moments.error() <= ceiling)) {
      note = retreat(direction == null);
    } else {
      retries = 0;
      caution = Math.min(1, 1.02 * caution);
      ceiling =
          energy
              + 4 * moments.error()
              + Math.sqrt(moments.variance()) / 4
              + 1e-9 * Math.abs(energy);
      size =
          Math.min(isFitting() ? FIT_RATE : plan.rate, LONGEST_STEP / direction.length()) * caution;
      before = parameters;
      double factor = size;
      parameters =
          combination(
              before,
              1,
              Arrays.stream(direction.change())
                  .map(
                      change ->
                          Math.max(-LARGEST_CHANGE, Math.min(LARGEST_CHANGE, factor * change)))
                  .toArray());
      record(moments);
    }
    if (!done && !isFitting() && iteration >= plan.iterations) {
      done = true;
      parameters = before;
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

  private @Nullable String retreat(boolean notANumber) {
    if (++retries > MOST_RETRIES || (Arrays.equals(before, parameters) && retries > 3)) {
      throw new BadInputException(
          "the optimisation gets no numbers from this state; try another --ansatz, --seed or --state");
    }
    caution /= 2;
    // Chance may have set the ceiling too low.
    ceiling += retries > 3 ? Double.POSITIVE_INFINITY : 0;
    parameters = combination(before, 0.5, combination(parameters, -1, before));
    // A poor start is expected to stumble, and says nothing of the one that wins.
    return trying
        ? null
        : "Step %d %s, and was undone and retried at half the size."
            .formatted(iteration - 1, notANumber ? "gave NaN" : "raised the energy");
  }

  private void record(Covariances moments) {
    if (trying && steps == plan.trial() / 2) {
      energies = 0;
    }
    changes += steps == 0 ? 0 : Math.pow(moments.energy() - latest, 2);
    latest = moments.energy();
    steps++;
    energies += moments.energy();
    squares += moments.error() * moments.error();
    sums = combination(sums, 1, before);
    if (steps < (trying ? plan.trial() : BLOCK)) {
      return;
    }
    if (trying) {
      endTrial();
    } else {
      endBlock(moments.variance());
    }
    steps = 0;
    energies = 0;
    squares = 0;
    changes = 0;
    sums = new double[parameters.length];
  }

  private void endTrial() {
    if (energies < reference) {
      reference = energies;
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
    before = parameters;
    ceiling = Double.POSITIVE_INFINITY;
  }

  private void endBlock(double variance) {
    double mean = energies / steps;
    // The squared error of a step, from the workers' spread and from the scatter of the steps.
    double spread = squares / steps;
    double scatter = changes / 2 / (steps - 1);
    boolean stuck = spread > STUCK * scatter + Math.pow(RESOLUTION * mean, 2);
    if (stuck && gatherings < MOST_GATHERINGS) {
      gathers = true;
      gatherings++;
      reference = Double.POSITIVE_INFINITY;
      ceiling = Double.POSITIVE_INFINITY;
      return;
    }
    if (stuck && gatherings++ == MOST_GATHERINGS) {
      note =
          "The optimiser's chains keep freezing in different valleys, so the state may be poor. Try another --seed or --ansatz.";
    }
    boolean flat =
        reference - mean
            <= Math.max(
                Math.sqrt(2 * (stuck ? scatter : spread) / steps), RESOLUTION * Math.abs(mean));
    reference = mean;
    if (!flat && !isFitting()) {
      return;
    }
    double[] average = combination(new double[sums.length], 1.0 / steps, sums);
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

  private static double[] combination(double[] first, double factor, double[] second) {
    return IntStream.range(0, first.length)
        .mapToDouble(k -> first[k] + factor * second[k])
        .toArray();
  }
}
