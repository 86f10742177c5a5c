package groundwalk.app.report;

import groundwalk.app.report.Figure.ParameterPoint;
import groundwalk.app.report.Figure.Style;
import groundwalk.app.study.Findings.DistanceRow;
import groundwalk.app.study.Findings.FlipRow;
import groundwalk.app.study.Findings.GapRow;
import groundwalk.core.Numbers;
import groundwalk.physics.exact.Spectrum;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The figures of the gaps and the theorems. */
final class StudyFigures {
  private StudyFigures() {}

  private static <R> Stream<ParameterPoint> points(
      List<R> rows, ToDoubleFunction<R> x, ToDoubleFunction<R> y) {
    return rows.stream()
        .map(row -> new ParameterPoint(x.applyAsDouble(row), y.applyAsDouble(row), 0));
  }

  static List<Figure> gaps(List<GapRow> gaps) {
    double exponent = gaps.get(0).exponent();
    double prefactor = gaps.get(0).prefactor();
    List<Spectrum> spectra = gaps.stream().map(GapRow::spectrum).toList();
    String fixedNode = "fixed-node Hamiltonian F";
    return List.of(
        new Figure("inverse-gaps", "Relaxation times", "sites L", "1 / gap")
            .add("H", Style.JOINED, 0, points(spectra, Spectrum::sites, one -> 1 / one.gap()))
            .add(
                fixedNode,
                Style.JOINED,
                1,
                points(spectra, Spectrum::sites, one -> 1 / one.fixedNodeGap())),
        new Figure("gaps", "Gaps", "sites L", "gap")
            .logarithmic(true, true)
            .add("H", Style.POINTS, 0, points(spectra, Spectrum::sites, Spectrum::gap))
            .add(
                fixedNode,
                Style.POINTS,
                1,
                points(spectra, Spectrum::sites, Spectrum::fixedNodeGap))
            .add(
                Numbers.round(prefactor, 3) + " L^" + Numbers.round(exponent, 3),
                Style.DASHED,
                Figure.BLACK,
                points(
                    spectra, Spectrum::sites, one -> prefactor * Math.pow(one.sites(), exponent))));
  }

  static Figure distance(List<DistanceRow> distances) {
    Figure figure =
        new Figure(
                "distance",
                "Theorem 1 at " + distances.get(0).sites() + " sites",
                "chain time",
                "1-norm distance to equilibrium")
            .logarithmic(false, true);
    int colour = 0;
    for (String start : RunFigures.distinct(distances, DistanceRow::start)) {
      List<DistanceRow> rows = RunFigures.where(distances, DistanceRow::start, start);
      figure.add(
          "from " + start,
          Style.LINE,
          colour,
          points(rows, DistanceRow::time, DistanceRow::distance));
      figure.add(
          "bound for " + start,
          Style.DASHED,
          colour++,
          points(rows, DistanceRow::time, DistanceRow::bound));
    }
    return figure;
  }

  static Figure flips(List<FlipRow> flips) {
    return new Figure("flips", "The flip count", "sites L", "flips per unit time")
        .logarithmic(true, true)
        .add("measured", Style.POINTS, 0, points(flips, FlipRow::sites, FlipRow::rate))
        .add(
            "the lemma's mean",
            Style.LINE,
            Figure.BLACK,
            points(flips, FlipRow::sites, FlipRow::lemma))
        .add("its bound", Style.DASHED, 1, points(flips, FlipRow::sites, FlipRow::bound));
  }

  static Figure flipHistogram(Stream<ParameterPoint> counts) {
    return new Figure("flips", "Flips in a run", "flips", "runs")
        .add("runs", Style.JOINED, 0, counts);
  }
}
