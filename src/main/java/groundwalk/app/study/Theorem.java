package groundwalk.app.study;

import groundwalk.app.catalogue.Models;
import groundwalk.app.study.Findings.DrawRow;
import groundwalk.app.study.Findings.TheoremRow;
import groundwalk.core.BadInputException;
import groundwalk.core.Bits;
import groundwalk.core.Inputs;
import groundwalk.core.MutableComplex;
import groundwalk.core.Numbers;
import groundwalk.core.RandomStream;
import groundwalk.job.Progress;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.KeyList;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import groundwalk.method.chain.MarkovProcess;
import groundwalk.method.chain.Sampler;
import groundwalk.method.chain.Start;
import groundwalk.method.chain.Truncated;
import groundwalk.method.sampling.InputChecks;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.exact.Amplitudes;
import groundwalk.physics.exact.Basis;
import groundwalk.physics.exact.Spectrum;
import groundwalk.physics.model.Model;
import groundwalk.spark.cluster.ProgressListener;
import groundwalk.spark.cluster.Tasks;
import groundwalk.spark.store.Location;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.DoubleAccumulator;

/** Theorem 2 as a tool: many truncated runs from one start, and what they say about that start. */
public final class Theorem {
  public static final KeyList KEYS =
      new KeyList().with(Models.KEYS).with(Keys.START, Keys.SEED, Keys.OUT);
  private static final Key DRAWS =
      KEYS.declare(
          "draws",
          "N",
          null,
          "How many runs to make (default: 100 for draw, 100 / epsilon for check-start).");
  private static final Key EPSILON =
      KEYS.declare(
          "epsilon",
          "E",
          "0.01",
          "The distance from |psi|^2, in the 1-norm, that the theorem is to allow.");
  private static final Key GAP =
      KEYS.declare("gap", "GAMMA", null, "A lower bound on the gap, where it cannot be computed.");
  private static final Key START_PROBABILITY =
      KEYS.declare(
          "start-probability",
          "P",
          null,
          "A lower bound on pi(start), where it cannot be computed.");
  private static final Key MAX_FLIPS =
      KEYS.declare("max-flips", "N", null, "A flip cutoff to use in place of the paper's.");

  private static final long MAX_DRAWS = 1_000_000_000;

  /** Up to this size, a missing gap or norm is computed from the whole vector. */
  private static final int COMPUTED_SITES = 20;

  private static final double CONFIDENCE = 0.95;

  private final Settings settings;
  private final Truncated algorithm;
  private final List<String> caveats;
  private final long draws;
  private final double epsilon;
  private final double gap;
  private final double logProbability;

  /** Without a number of draws, {@code checking} makes enough to judge the start. */
  public Theorem(Settings given, Inputs inputs, boolean checking) {
    Settings seeded = Models.withDefaults(given.seeded(), KEYS, inputs);
    List<Model> models = Models.of(seeded, inputs);
    if (models.size() != 1) {
      throw given.refusal(Keys.SITES, "one size");
    }
    Model model = models.get(0);
    epsilon = seeded.positive(EPSILON);
    if (epsilon >= 1) {
      throw given.refusal(EPSILON, "a number between 0 and 1");
    }
    // The ordered state is the likeliest of the built-in models.
    settings =
        seeded
            .with(
                Keys.START,
                given.has(Keys.START)
                    ? given.text(Keys.START)
                    : model.ones().isPresent() && Start.NEEL.objection(model).isEmpty()
                        ? "neel"
                        : "random")
            .withDefault(DRAWS, checking ? (long) Math.ceil(100 / epsilon) : 100)
            .only(KEYS);
    draws = settings.whole(DRAWS, 1, MAX_DRAWS);
    long seed = settings.seed();
    byte[] start = Start.of(settings, model).draw(model, RandomStream.stream(seed, "start"));
    logProbability = logProbability(model, start);
    gap = gap(model);
    double time = Truncated.time(epsilon, gap, logProbability);
    if (!(time / model.timeUnit() * model.sites() < 1e13)) {
      throw new BadInputException(
          "the gap is %s, too small for the chain to mix in any feasible time; its support may be in pieces"
              .formatted(Numbers.round(gap, 3)));
    }
    long cutoff =
        settings.has(MAX_FLIPS)
            ? settings.whole(MAX_FLIPS, 0, Long.MAX_VALUE)
            : Truncated.cutoff(model, epsilon, time);
    MarkovProcess process =
        new MarkovProcess(model, Sampler.CTMC, KernelChoice.AUTO, seed, "theorem");
    algorithm = new Truncated(process, new Start(Bits.format(start)), time, cutoff);
    caveats =
        Stream.concat(
                InputChecks.of(model).stream(),
                InputChecks.aboutPieces(model, Sampler.CTMC, algorithm.start()).stream())
            .toList();
  }

  private double logProbability(Model model, byte[] start) {
    if (settings.has(START_PROBABILITY)) {
      if (settings.positive(START_PROBABILITY) > 1) {
        throw settings.refusal(START_PROBABILITY, "at most 1");
      }
      return Math.log(settings.positive(START_PROBABILITY));
    }
    OptionalDouble logNorm = model.state().logNorm();
    if (logNorm.isEmpty() && model.sites() > COMPUTED_SITES) {
      throw new BadInputException(
          "pi(start) cannot be computed for this state; give a lower bound with --start-probability"
              + (settings.has(GAP) ? "" : ", and one on the gap with --gap"));
    }
    MutableComplex log = new MutableComplex();
    model.state().logAmplitude(start, log);
    return 2 * log.re
        - logNorm.orElseGet(() -> new Amplitudes(model.state(), Basis.of(model)).logNorm());
  }

  /** The theorem takes H's gap. Where that is not known, the chain's own serves any state. */
  private double gap(Model model) {
    if (settings.has(GAP)) {
      return settings.positive(GAP);
    }
    if (model.known().spectralGap().isEmpty() && model.sites() > COMPUTED_SITES) {
      throw new BadInputException(
          "the gap cannot be computed above "
              + COMPUTED_SITES
              + " sites; give a lower bound with --gap");
    }
    return model.known().spectralGap().orElseGet(() -> Spectrum.chainGap(model));
  }

  public List<String> caveats() {
    return caveats;
  }

  public Settings settings() {
    return settings;
  }

  /** Stores the draws and the summary, and returns the summary. */
  public TheoremRow run(SparkSession spark, Location folder, Progress progress) {
    Model model = algorithm.process().model();
    long count = draws;
    double seconds = 1e-7 * draws * algorithm.time() / model.timeUnit() * model.sites();
    int tasks = Tasks.count(spark, draws, seconds);
    Broadcast<Truncated> shared = Tasks.context(spark).broadcast(algorithm);
    try (ProgressListener listener =
        new ProgressListener(spark, done -> progress.update("drawing", done / count))) {
      DoubleAccumulator work = listener.work();
      JavaRDD<DrawRow> rows =
          Tasks.context(spark)
              .parallelize(IntStream.range(0, tasks).boxed().toList(), tasks)
              .flatMap(
                  task ->
                      LongStream.range(count * task / tasks, count * (task + 1) / tasks).iterator())
              .map(
                  number -> {
                    Tasks.stopIfKilled();
                    Truncated.Outcome outcome = shared.value().run(number, Tasks::stopIfKilled);
                    work.add(1.0);
                    return new DrawRow(
                        number, outcome.bits(), outcome.flips(), outcome.bits() == null);
                  });
      Findings.DRAWS.write(spark, folder, rows);
    }
    Dataset<Row> stored = Findings.DRAWS.read(spark, folder);
    Row totals = stored.selectExpr("sum(cast(declared_error as long))", "sum(flips)").first();
    TheoremRow summary = summary(totals.getLong(0), totals.getLong(1));
    Findings.THEOREM.store(spark, folder, List.of(summary));
    return summary;
  }

  /**
   * With Clopper and Pearson's interval. A start is good if it errs at most epsilon / 4 of the
   * time.
   */
  private TheoremRow summary(long errors, long flips) {
    double tail = (1 - CONFIDENCE) / 2;
    double lower = errors == 0 ? 0 : quantile(errors, draws - errors + 1, tail);
    double upper = errors == draws ? 1 : quantile(errors + 1, draws - errors, 1 - tail);
    String good = upper <= epsilon / 4 ? "yes" : lower > epsilon / 4 ? "no" : "undecided";
    return new TheoremRow(
        algorithm.process().model().sites(),
        algorithm.start().text(),
        epsilon,
        gap,
        logProbability,
        algorithm.time(),
        algorithm.cutoff(),
        draws,
        errors,
        (double) flips / draws,
        (double) errors / draws,
        lower,
        upper,
        good);
  }

  private static double quantile(long a, long b, double probability) {
    return new BetaDistribution((double) a, (double) b, 1e-14)
        .inverseCumulativeProbability(probability);
  }
}
