package groundwalk.app.study;

import groundwalk.app.catalogue.Observables;
import groundwalk.app.catalogue.RingFamily;
import groundwalk.app.command.Calculations;
import groundwalk.app.command.SamplingCalculation;
import groundwalk.app.study.Findings.ClaimRow;
import groundwalk.app.study.Findings.DistanceRow;
import groundwalk.app.study.Findings.FlipRow;
import groundwalk.app.study.Findings.GapRow;
import groundwalk.core.Bits;
import groundwalk.core.Inputs;
import groundwalk.job.Progress;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import groundwalk.physics.exact.Mixing;
import groundwalk.physics.haldaneshastry.HaldaneShastry;
import groundwalk.spark.engine.Runner;
import groundwalk.spark.store.Location;
import groundwalk.spark.store.Rows.ChainRow;
import groundwalk.spark.store.Rows.EstimateRow;
import groundwalk.spark.store.Table;
import groundwalk.statistics.Series;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.sql.SparkSession;

/** The paper's experiments on the Haldane-Shastry ring, run one after another into one folder. */
public final class Paper {
  public static final List<Key> KEYS = List.of(Keys.SEED, Keys.OUT);

  /** The folders of the three runs. */
  public static final String CTMC = "ctmc";

  public static final String METROPOLIS = "metropolis";
  public static final String NOISE = "noise";

  private static final int DISTANCE_SITES = 10;

  private final SparkSession spark;
  private final Location folder;
  private final Settings common;
  private final Progress progress;

  public Paper(SparkSession spark, Location folder, Settings settings, Progress progress) {
    this.spark = spark;
    this.folder = folder;
    this.progress = progress;
    common =
        settings
            .only(List.of(Keys.SEED))
            .with(Observables.KEY, "zz:1,zz:5,zz:10")
            .with(Keys.CHAINS, 4)
            .with(Keys.VARIANCE_REDUCTION, "off");
  }

  /** Stores every table, and returns the claims with their verdicts. */
  public List<ClaimRow> reproduce(boolean quick) {
    List<GapRow> gaps =
        new Gaps(Settings.NONE.with(Keys.SITES, quick ? "4..14" : "4..20"), Inputs.NONE)
            .compute(progress);
    Findings.GAPS.store(spark, folder, gaps);
    List<DistanceRow> distances = distances();
    Findings.DISTANCE.store(spark, folder, distances);

    Settings sweep = common.with(Keys.SITES, quick ? "12,20,32" : "8..56:4");
    List<EstimateRow> ctmc =
        run(
            CTMC,
            sweep
                .with(SamplingCalculation.SAMPLER, "ctmc,exact")
                .with(Keys.TIME, quick ? "2e4" : "1e6")
                .with(Keys.STEPS, quick ? "2e3" : "2e4")
                .with(Keys.BURN_IN, 100));
    List<FlipRow> flips = flips();
    Findings.FLIPS.store(spark, folder, flips);
    List<EstimateRow> metropolis =
        run(
            METROPOLIS,
            sweep
                .with(SamplingCalculation.SAMPLER, "mh-h,mh-f,mh-local")
                .with(Keys.STEPS, quick ? "5e5" : "5e6")
                .with(Keys.BURN_IN, quick ? "1e4" : "1e6"));
    List<EstimateRow> noise =
        run(
            NOISE,
            common
                .with(Keys.SITES, quick ? 12 : 20)
                .with(RingFamily.NOISE, quick ? "0.1,10,1e3" : "0.1,1,10,100,300,1e3,3e3,3e4")
                .with(SamplingCalculation.SAMPLER, "mh-h,mh-f")
                .with(Keys.STEPS, quick ? "5e4" : "1e6")
                .with(Keys.BURN_IN, 1000));

    List<ClaimRow> claims = Claims.judge(gaps, distances, flips, ctmc, metropolis, noise);
    Findings.CLAIMS.store(spark, folder, claims);
    return claims;
  }

  private List<EstimateRow> run(String name, Settings settings) {
    progress.update("the " + name + " run", Double.NaN);
    return Runner.run(
            Calculations.ALL,
            Calculations.RUN,
            spark,
            folder.child(name),
            settings,
            Inputs.NONE,
            progress)
        .estimates();
  }

  /**
   * The exact distance to equilibrium and Theorem 1's bound, from the likeliest and rarest start.
   */
  private static List<DistanceRow> distances() {
    HaldaneShastry model = new HaldaneShastry(DISTANCE_SITES);
    Mixing mixing = new Mixing(model);
    List<DistanceRow> rows = new ArrayList<>();
    for (byte[] start : List.of(Bits.neel(DISTANCE_SITES), Bits.parse("1111100000"))) {
      for (double time = 0; time <= 25; time += 0.5) {
        double bound =
            Math.exp(-model.known().spectralGap().orElseThrow() * time)
                / Math.sqrt(mixing.probability(start));
        rows.add(
            new DistanceRow(
                DISTANCE_SITES, Bits.format(start), time, mixing.distance(start, time), bound));
      }
    }
    return rows;
  }

  /**
   * Flips per unit time, with the error from the spread of chains, beside the lemma and its bound.
   */
  private List<FlipRow> flips() {
    Map<Integer, List<Double>> rates = new TreeMap<>();
    for (ChainRow chain : Table.CHAINS.collect(spark, folder.child(CTMC))) {
      if (chain.label().sampler().equals("ctmc")) {
        rates
            .computeIfAbsent(chain.label().sites(), sites -> new ArrayList<>())
            .add(chain.effort().moves() / chain.effort().time());
      }
    }
    List<FlipRow> rows = new ArrayList<>();
    rates.forEach(
        (sites, list) -> {
          double[] values = list.stream().mapToDouble(Double::doubleValue).sorted().toArray();
          HaldaneShastry model = new HaldaneShastry(sites);
          rows.add(
              new FlipRow(
                  sites,
                  Series.mean(values),
                  Math.sqrt(Series.variance(values) / values.length),
                  model.known().jumpRate(),
                  model.known().norm().orElseGet(model.hamiltonian()::magnitude) * sites * sites));
        });
    return rows;
  }
}
