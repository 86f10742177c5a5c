package groundwalk.app.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.job.Optimiser;
import groundwalk.job.Projected;
import groundwalk.job.keys.Settings;
import groundwalk.spark.store.Rows.EstimateRow;
import groundwalk.spark.store.Rows.IterationRow;
import groundwalk.spark.store.Rows.StageRow;
import groundwalk.spark.store.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the figures show, read from the words in their SVG. */
class FiguresTest {
  private static final int SITES = 16;
  private static final double WITHHELD = Double.NaN;

  /** A row as it is read from a table whose other columns are null. */
  private static EstimateRow row(String observable, double mean, double noise) {
    Map<String, Object> columns =
        Map.of(
            "sites", SITES,
            "sampler", "projector",
            "noise", noise,
            "observable", observable,
            "mean", mean,
            "error", Math.abs(mean) / 100);
    return Table.ESTIMATES.record(
        RowFactory.create(
            Stream.of(Table.ESTIMATES.schema().fieldNames()).map(columns::get).toArray()));
  }

  private static EstimateRow row(String observable, double mean) {
    return row(observable, mean, 0);
  }

  private static List<String> words(Figure figure) {
    String svg = figure.svg();
    assertFalse(svg.contains("NaN"));
    return Pattern.compile(">([^<]+)</text")
        .matcher(svg)
        .results()
        .map(text -> text.group(1))
        .toList();
  }

  private static List<String> drawn(List<Figure> figures) {
    return figures.stream().filter(Figure::isWorthDrawing).map(figure -> figure.name).toList();
  }

  private static List<Figure> optimisation(String... phases) {
    return OptimisationFigures.of(
        IntStream.range(0, phases.length)
            .mapToObj(
                k ->
                    new IterationRow(
                        0,
                        SITES,
                        new Optimiser.Iteration(
                            k + 1, -k, 0, 1, 1, 1, null, phases[k], null, null)))
            .toList(),
        point -> "");
  }

  @Test
  void everyPhaseOfAnOptimisationIsNamed() {
    List<Figure> figures = optimisation("start 1", "start 2", "descent", "descent", "fit", "fit");
    assertEquals(
        List.of(
            "trial of start 1",
            "trial of start 2",
            "descent from the best start",
            "fit to the projection, which may raise the energy"),
        words(figures.get(0)).stream().filter(word -> word.matches(".*(start|fit).*")).toList());
    // Without the trials and the fit, only one step lies above the lowest.
    assertEquals(List.of("optimisation"), drawn(figures));
  }

  @Test
  void stepsThatWereStoredWithoutAPhaseAreDrawn() {
    List<Figure> figures = optimisation(null, null, null);
    assertEquals(List.of("optimisation", "optimisation-excess"), drawn(figures));
    assertTrue(words(figures.get(0)).contains("steps"));
  }

  @Test
  void aSinglePointGetsNoFigure() {
    EstimateRow energy = row("energy", -7);
    assertEquals(List.of(), drawn(new RunFigures(List.of(energy)).estimates()));
    assertEquals(
        List.of("estimates"), drawn(new RunFigures(List.of(energy, row("Z0", 1))).estimates()));
  }

  /** The entropies are those of a conformal ring with c = 1, whatever the model. */
  @ParameterizedTest
  @CsvSource({
    "model=haldane-shastry, 0, false, true",
    "model=haldane-shastry, 0.1, false, false",
    "model=heisenberg lattice=chain cells=16, 0, true, true",
    "model=ising lattice=chain cells=16 field=3, 0, false, false",
    "model=heisenberg lattice=chain cells=16 boundary=open, 0, true, false",
    "model=heisenberg lattice=square cells=4x4, 0, true, false",
    "model=laughlin, 0, false, false",
    "hamiltonian=ring.txt, 0, true, true"
  })
  void onlyACriticalRingGetsTheFit(String job, double noise, boolean asked, boolean fitted) {
    List<EstimateRow> rows = new ArrayList<>();
    for (int cut = 1; cut <= SITES / 2; cut++) {
      rows.add(row("renyi2:" + cut, 1 + Math.log(Math.sin(Math.PI * cut / SITES)) / 4, noise));
    }
    if (asked) {
      rows.add(row("central-charge", 1));
    }
    Map<String, String> keys = new HashMap<>();
    Arrays.stream(job.split(" ", -1))
        .map(pair -> pair.split("=", -1))
        .forEach(pair -> keys.put(pair[0], pair[1]));
    List<String> words = words(EntanglementFigures.of(rows, new Settings(keys)).get(0));
    assertEquals(fitted, words.contains("fit for a ring: central charge c = 1.00"));
    assertEquals(!fitted, words.contains("sites N"));
  }

  @Test
  void aWithheldEstimateKeepsItsRowAndTheFigureOfItsProjection() {
    EstimateRow withheld = row("energy", WITHHELD);
    assertEquals(
        List.of(List.of("16", "projector", "energy", "none")),
        Estimates.grid(List.of(withheld)).rows());
    List<StageRow> fall =
        IntStream.of(1, 2, 3)
            .mapToObj(time -> new Projected.Stage(Projected.FALL, time, -10 * time, 0))
            .map(stage -> new StageRow(withheld.label(), "energy", stage))
            .toList();
    List<String> words = words(ProjectionFigures.ladders(List.of(withheld), fall).get(0));
    assertTrue(words.contains("-20"), words.toString());
  }

  @Test
  void aMapLeavesOutItsWithheldCells() {
    List<EstimateRow> rows = new ArrayList<>();
    IntStream.range(1, 9).forEach(k -> rows.add(row("zz:" + k % 3 + "x" + k / 3, WITHHELD)));
    assertFalse(LatticeFigures.map("zz", rows).isWorthDrawing());
    rows.set(0, row("zz:1x0", -0.5));
    assertEquals(
        LatticeFigures.map("zz", rows.subList(0, 1)).svg(), LatticeFigures.map("zz", rows).svg());
  }
}
