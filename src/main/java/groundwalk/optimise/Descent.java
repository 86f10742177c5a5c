package groundwalk.optimise;

import groundwalk.core.BadInputException;
import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import groundwalk.method.Search;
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
final class Descent {
  private static final int TRIAL = 16;
  private static final int BLOCK = 25;

  /** No step moves the state further than this, in the metric of states. */
  private static final double LONGEST_STEP = 0.3;

  private static final int MOST_RETRIES = 30;

  /** The share of the way to the projection that a step of the fit takes. */
  private static final double FIT_RATE = 0.3;

  /**
   * What does not change on the way.
   *
   * @param rate the imaginary time of a full step
   * @param samples for each stage
   * @param fitAbove the variance of the local energy above which the result is fitted
   * @param advice what the user should hear at the first step
   */
  record Plan(
      List<double[]> starts,
      double rate,
      List<Integer> samples,
      int iterations,
      double fitAbove,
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

  Descent(Plan plan) {
    this.plan = plan;
    parameters = plan.starts.get(0);
    before = parameters;
    sums = new double[parameters.length];
    trying = plan.starts.size() > 1 && plan.iterations > plan.starts.size();
  }

  Descent(Plan plan, byte[] saved) {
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
  }

  byte[] save() {
    Packer out = new Packer();
    IntStream.of(iteration, start, stage, done ? 1 : 0, trying ? 1 : 0, retries, steps, best)
        .forEach(out::putInt);
    DoubleStream.of(ceiling, caution, energies, squares, reference).forEach(out::putDouble);
    Stream.of(parameters, before, sums, bestParameters).forEach(out::putDoubles);
    return out.finish();
  }

  int samples() {
    return plan.samples.get(isFitting() ? 0 : stage);
  }

  boolean isFitting() {
    return stage >= plan.samples.size();
  }

  /** Takes one step from what was sampled at the present parameters. */
  Search.Iteration advance(Moments moments, double constant) {
    int samples = samples();
    double energy = moments.energy();
    Moments.Direction direction = moments.direction().orElse(null);
    double size = 0;
    String note = iteration == 0 ? plan.advice : null;
    iteration++;
    if (direction == null || !(isFitting() || energy - 4 * moments.error() <= ceiling)) {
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
      parameters = combination(before, size, direction.change());
      record(moments);
    }
    if (!done && !isFitting() && iteration >= plan.iterations) {
      done = true;
      parameters = before;
      note =
          "The optimisation ended after %d iterations, before the energy was flat. Raise --iterations, or go on from this folder with --state."
              .formatted(iteration);
    }
    return new Search.Iteration(
        iteration, energy + constant, moments.error(), moments.variance(), samples, size, note);
  }

  private String retreat(boolean notANumber) {
    if (++retries > MOST_RETRIES || (Arrays.equals(before, parameters) && retries > 3)) {
      throw new BadInputException(
          "the optimisation gets no numbers from this state; try another --ansatz, --seed or --state");
    }
    caution /= 2;
    // Chance may have set the ceiling too low.
    ceiling += retries > 3 ? Double.POSITIVE_INFINITY : 0;
    parameters = combination(before, 0.5, combination(parameters, -1, before));
    return "Step %d %s, and was undone and retried at half the size."
        .formatted(iteration - 1, notANumber ? "gave NaN" : "raised the energy");
  }

  private void record(Moments moments) {
    if (trying && steps == plan.trial() / 2) {
      energies = 0;
    }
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
    boolean flat =
        reference - mean <= Math.max(Math.sqrt(2 * squares) / steps, 1e-6 * Math.abs(mean));
    reference = mean;
    if (!flat && !isFitting()) {
      return;
    }
    int last = plan.samples.size() + (isFitting() || variance > plan.fitAbove ? 1 : -1);
    if (stage < last) {
      stage++;
    } else {
      done = true;
      parameters = combination(new double[sums.length], 1.0 / steps, sums);
    }
  }

  private static double[] combination(double[] first, double factor, double[] second) {
    return IntStream.range(0, first.length)
        .mapToDouble(k -> first[k] + factor * second[k])
        .toArray();
  }
}
