package groundwalk.app.report;

import groundwalk.app.catalogue.LatticeKeys;
import groundwalk.job.Method;
import groundwalk.job.Projected;
import groundwalk.spark.store.Rows.EstimateRow;
import groundwalk.spark.store.Rows.StageRow;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** A projection's fall, the plateaus that its estimates were read from, and its sizes. */
final class ProjectionFigures {
  private static final int MOST_PANELS = 6;

  private ProjectionFigures() {}

  /** For the last point: each series beside the estimate and the guide's value. */
  static List<Figure> ladders(List<EstimateRow> estimates, List<StageRow> stages) {
    Method.Label last = estimates.get(estimates.size() - 1).label();
    List<Figure> figures = new ArrayList<>();
    for (EstimateRow row :
        RunFigures.where(estimates, EstimateRow::label, last).stream()
            .limit(MOST_PANELS)
            .toList()) {
      List<Projected.Stage> own =
          stages.stream()
              .filter(
                  stage ->
                      stage.label().equals(last) && stage.observable().equals(row.observable()))
              .map(StageRow::stage)
              .toList();
      for (String series : RunFigures.distinct(own, Projected.Stage::series)) {
        figures.add(ladder(row, series, RunFigures.where(own, Projected.Stage::series, series)));
      }
    }
    return figures;
  }

  private static Figure ladder(EstimateRow row, String series, List<Projected.Stage> stages) {
    Projected own = row.projected();
    boolean fall = series.equals(Projected.FALL);
    boolean lag = series.equals(Projected.LAG);
    Figure figure =
        new Figure(
                series + "-" + row.observable(),
                row.observable()
                    + (fall
                        ? " during the projection"
                        : lag ? ": forward walking" : ": the correction for the finite population"),
                fall ? "imaginary time" : series,
                lag || fall ? "mean" : "mixed estimate")
            .add(
                "populations",
                fall ? Figure.Style.LINE : Figure.Style.JOINED,
                0,
                stages.stream()
                    .map(
                        stage ->
                            new Figure.ParameterPoint(
                                stage.time(), stage.mean(), fall ? 0 : stage.error())));
    if (fall) {
      return figure
          .guides(row.mean())
          .add(
              "guide",
              Figure.Style.POINTS,
              1,
              Stream.of(new Figure.ParameterPoint(0, own.guideMean(), own.guideError())));
    }
    return figure.add(
        "chosen",
        Figure.Style.CROSSES,
        1,
        Stream.of(
            new Figure.ParameterPoint(
                lag ? own.lag() : own.window(), lag ? row.mean() : own.mixedMean(), 0)));
  }

  /**
   * The energy per site and the order parameter against 1/L, where L is the side of a square, cube
   * or chain of as many cells.
   */
  static List<Figure> sizes(List<EstimateRow> estimates) {
    List<Figure> figures = new ArrayList<>();
    for (String name : List.of("energy", "order")) {
      List<EstimateRow> rows =
          estimates.stream()
              .filter(row -> row.observable().equals(name) && row.cells() != null)
              .toList();
      if (rows.size() > 1) {
        boolean energy = name.equals("energy");
        figures.add(
            new Figure(
                    "size-" + name,
                    energy
                        ? "Energy per site against 1/L"
                        : "Square of the order parameter against 1/L",
                    "1/L",
                    energy ? "energy per site" : "order")
                .add(
                    "projected",
                    Figure.Style.JOINED,
                    0,
                    rows.stream().map(row -> point(row, energy, row.mean(), row.error())))
                .add(
                    "guide",
                    Figure.Style.POINTS,
                    1,
                    rows.stream()
                        .map(
                            row ->
                                point(
                                    row,
                                    energy,
                                    row.projected().guideMean(),
                                    row.projected().guideError()))));
      }
    }
    return figures;
  }

  private static Figure.ParameterPoint point(
      EstimateRow row, boolean perSite, double mean, double error) {

    int share = perSite ? row.label().sites() : 1;
    return new Figure.ParameterPoint(
        1 / LatticeKeys.side(Objects.requireNonNull(row.cells())), mean / share, error / share);
  }
}
