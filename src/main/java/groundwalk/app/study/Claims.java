package groundwalk.app.study;

import groundwalk.app.study.Findings.ClaimRow;
import groundwalk.app.study.Findings.DistanceRow;
import groundwalk.app.study.Findings.FlipRow;
import groundwalk.app.study.Findings.GapRow;
import groundwalk.core.Numbers;
import groundwalk.spark.store.Rows.EstimateRow;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * The paper's claims, each with a verdict computed from the tables; docs/paper.md has the rules.
 */
final class Claims {
  /** The chance that a true claim about many numbers is called refuted. */
  private static final double FALSE_ALARM = 1e-3;

  /** Two things count as equal only if the data put them this close: correlators, flip rates. */
  private static final double CLOSE = 0.02;

  /** And autocorrelation times within this factor. */
  private static final double CLOSE_FACTOR = 1.1;

  private static final String INCONCLUSIVE = "inconclusive";

  /** Stored as inconclusive, with the reason in the evidence. */
  private static final String WARNED = "warned";

  private final List<ClaimRow> rows = new ArrayList<>();

  private Claims() {}

  static List<ClaimRow> judge(
      List<GapRow> gaps,
      List<DistanceRow> distances,
      List<FlipRow> flips,
      List<EstimateRow> ctmc,
      List<EstimateRow> metropolis,
      List<EstimateRow> noise) {
    Claims claims = new Claims();
    List<EstimateRow> chain = with(ctmc, "ctmc");
    claims.spectra(gaps);
    claims.theorems(distances, flips, chain);
    claims.agreement(
        "The fixed-node chain gives the exact M_1, M_5 and M_10 after a burn-in of 100", chain);
    claims.printedFormula(chain);
    claims.agreement("Metropolis from H gives the exact correlators", with(metropolis, "mh-h"));
    claims.agreement("Metropolis from F gives the exact correlators", with(metropolis, "mh-f"));
    claims.faster(
        "The fixed-node chain decorrelates in fewer moves than Metropolis from H",
        chain,
        with(metropolis, "mh-h"));
    claims.faster(
        "The fixed-node chain decorrelates in fewer moves than Metropolis from F",
        chain,
        with(metropolis, "mh-f"));
    claims.faster(
        "Metropolis from F decorrelates faster than from H, at every size and distance",
        with(metropolis, "mh-f"),
        with(metropolis, "mh-h"));
    claims.noise(noise);
    claims.appendices();
    claims.efficiency(Stream.concat(ctmc.stream(), metropolis.stream()).toList());
    return claims.rows;
  }

  private void spectra(List<GapRow> gaps) {
    double plain = gaps.get(0).gapExponent();
    add(
        "The gap of H falls as 1/L",
        verdict(Math.abs(plain + 1) < 0.01),
        "the fitted exponent is %.4f",
        plain);
    double least = min(gaps, row -> row.spectrum().fixedNodeGap() / row.spectrum().gap());
    add(
        "The gap of F is at least that of H",
        verdict(least > 1 - 1e-6),
        "their smallest ratio is %.6f",
        least);
    double exponent = gaps.get(0).exponent();
    add(
        "The gap of F falls as about L^-0.7",
        verdict(Math.abs(exponent + 0.7) < 0.05),
        "the fit over L = 4 to %d is %.2f L^%.3f",
        gaps.get(gaps.size() - 1).spectrum().sites(),
        gaps.get(0).prefactor(),
        exponent);
  }

  private void theorems(List<DistanceRow> distances, List<FlipRow> flips, List<EstimateRow> chain) {
    double slack = min(distances, row -> row.bound() / row.distance());
    add(
        "Theorem 1 bounds the distance to equilibrium",
        verdict(slack >= 1),
        "the bound is at least %.2f times the exact distance",
        slack);
    // Four chains give a rough error for one size, so the sizes pool theirs. Its square grows as L.
    double spread =
        Math.sqrt(
            flips.stream()
                .mapToDouble(row -> Math.pow(row.error(), 2) / row.sites())
                .average()
                .orElseThrow());
    ToDoubleFunction<FlipRow> error = row -> spread * Math.sqrt(row.sites());
    ToDoubleFunction<FlipRow> miss = row -> Math.abs(row.rate() - row.lemma());
    double worst = max(flips, row -> miss.applyAsDouble(row) / error.applyAsDouble(row));
    double reach =
        max(flips, row -> (miss.applyAsDouble(row) + 2 * error.applyAsDouble(row)) / row.lemma());
    double limit =
        new TDistribution(3.0 * flips.size())
            .inverseCumulativeProbability(1 - FALSE_ALARM / 2 / flips.size());
    double room = min(flips, row -> row.bound() / row.rate());
    add(
        "The mean number of flips is -t <psi|F_od|psi>, and below t n^k |H|",
        heeding(chain, equality(worst <= limit && room >= 1, reach <= CLOSE)),
        "the rates lie within %.1f errors of it; the bound is at least %.0f times larger",
        worst,
        room);
  }

  private void agreement(String claim, List<EstimateRow> estimates) {
    double worst = max(estimates, row -> Math.abs(row.residual()));
    double reach = max(estimates, row -> Math.abs(row.mean() - row.exact()) + 2 * row.error());
    add(
        claim,
        heeding(estimates, equality(worst <= limit(estimates.size()), reach <= CLOSE)),
        "the worst of %d estimates is %.1f errors off; all lie within %s with two errors to spare",
        estimates.size(),
        worst,
        Numbers.round(reach, 2));
  }

  private void printedFormula(List<EstimateRow> estimates) {
    EstimateRow row = estimates.get(0);
    int sites = row.label().sites();
    double printed =
        -IntStream.rangeClosed(1, sites / 2)
                .mapToDouble(k -> Math.sin((2 * k - 1) * Math.PI / sites) / (2 * k - 1))
                .sum()
            / (2 * sites * Math.sin(Math.PI / sites));
    double mean = row.mean();
    add(
        "The printed two-point formula gives <Z_i Z_j>",
        heeding(
            List.of(row),
            equality(
                Math.abs(mean - printed) <= limit(1) * row.error(),
                Math.abs(mean - printed) + 2 * row.error() <= CLOSE)),
        "M_1 is %.3f times the formula's value",
        mean / printed);
  }

  /** Both lists hold the same sizes and observables, in the same order. */
  private void faster(String claim, List<EstimateRow> fast, List<EstimateRow> slow) {
    Comparison ratios = Comparison.of(fast, slow);
    add(
        claim,
        heeding(
            fast,
            heeding(
                slow,
                ratios.least > 2
                    ? verdict(true)
                    : ratios.least < -limit(fast.size()) ? verdict(false) : INCONCLUSIVE)),
        "the ratio of autocorrelation times runs from %.2f to %.2f",
        ratios.low,
        ratios.high);
  }

  private void noise(List<EstimateRow> noise) {
    double weakest = min(noise, row -> row.label().noise());
    double strongest = max(noise, row -> row.label().noise());
    List<EstimateRow> weak = noise.stream().filter(row -> row.label().noise() == weakest).toList();
    List<EstimateRow> strong =
        noise.stream().filter(row -> row.label().noise() == strongest).toList();
    faster(
        "Under weak noise, Metropolis from F keeps its advantage",
        with(weak, "mh-f"),
        with(weak, "mh-h"));
    Comparison ratios = Comparison.of(with(strong, "mh-f"), with(strong, "mh-h"));
    add(
        "Under strong noise, that advantage vanishes",
        heeding(
            strong,
            equality(
                ratios.greatest <= limit(strong.size() / 2), ratios.upperBound <= CLOSE_FACTOR)),
        "at a distance of %.3f the ratio runs from %.2f to %.2f",
        strong.get(0).tvDistance(),
        ratios.low,
        ratios.high);
  }

  private void appendices() {
    double excess =
        IntStream.of(4, 8, 12, 16, 20)
            .mapToDouble(Appendices::freeFermionExcess)
            .min()
            .orElseThrow();
    add(
        "The state is no free-fermion state, whatever its phases",
        verdict(excess > 1e-9),
        "for L = 4, 8, .., 20 the four-qubit identity misses by %.3f of its largest term or more",
        excess);
    int curable = Appendices.mostCurableQubits();
    add(
        "No local change of basis cures the sign problem",
        verdict(curable < 4),
        "among the 24 Clifford gates of each qubit, at most %d qubits can be cured together",
        curable);
  }

  private void efficiency(List<EstimateRow> estimates) {
    double largest = max(estimates, row -> row.label().sites());
    ToDoubleFunction<EstimateRow> speed = row -> row.ess() / row.cpuSeconds();
    String ranking =
        estimates.stream()
            .filter(row -> row.label().sites() == largest && row.observable().equals("zz:1"))
            .sorted(Comparator.comparingDouble(speed).reversed())
            .map(row -> row.label().sampler() + " " + Numbers.round(speed.applyAsDouble(row), 2))
            .collect(Collectors.joining(", "));
    add(
        "Not in the paper: effective samples of M_1 per CPU second",
        heeding(estimates, "measured"),
        "at L = %.0f: %s",
        largest,
        ranking);
  }

  /**
   * The range of slow over fast autocorrelation times, and of the errors by which they exceed one.
   *
   * @param upperBound the largest ratio, two errors up
   */
  private record Comparison(
      double low, double high, double least, double greatest, double upperBound) {
    static Comparison of(List<EstimateRow> fast, List<EstimateRow> slow) {
      DoubleSummaryStatistics ratios = new DoubleSummaryStatistics();
      DoubleSummaryStatistics scores = new DoubleSummaryStatistics();
      double upperBound = 0;
      for (int k = 0; k < fast.size(); k++) {
        double ratio = slow.get(k).tauMoves() / fast.get(k).tauMoves();
        ratios.accept(ratio);
        double error = Math.hypot(relativeError(slow.get(k)), relativeError(fast.get(k)));
        scores.accept(Math.log(ratio) / error);
        upperBound = Math.max(upperBound, ratio * Math.exp(2 * error));
      }
      return new Comparison(
          ratios.getMin(), ratios.getMax(), scores.getMin(), scores.getMax(), upperBound);
    }

    private static double relativeError(EstimateRow row) {
      return row.tauError() / row.tau();
    }
  }

  private static double limit(int comparisons) {
    return new NormalDistribution().inverseCumulativeProbability(1 - FALSE_ALARM / 2 / comparisons);
  }

  private static List<EstimateRow> with(List<EstimateRow> estimates, String sampler) {
    return estimates.stream().filter(row -> row.label().sampler().equals(sampler)).toList();
  }

  private static <R> double max(List<R> rows, ToDoubleFunction<R> quantity) {
    return rows.stream().mapToDouble(quantity).max().orElseThrow();
  }

  private static <R> double min(List<R> rows, ToDoubleFunction<R> quantity) {
    return rows.stream().mapToDouble(quantity).min().orElseThrow();
  }

  /** A difference that is merely not significant confirms nothing. */
  private static String equality(boolean withinErrors, boolean close) {
    return withinErrors && !close ? INCONCLUSIVE : verdict(withinErrors);
  }

  private static String heeding(List<EstimateRow> estimates, String verdict) {
    return estimates.stream().allMatch(row -> row.warning() == null) ? verdict : WARNED;
  }

  private static String verdict(boolean holds) {
    return holds ? "confirmed" : "refuted";
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation's library is not a dependency.
  private void add(String claim, String verdict, String evidence, Object... figures) {
    boolean warned = verdict.equals(WARNED);
    rows.add(
        new ClaimRow(
            claim,
            warned ? INCONCLUSIVE : verdict,
            String.format(Locale.ROOT, evidence, figures)
                + (warned ? "; but the runs have warnings, which the report lists" : "")));
  }
}
