package groundwalk.method.project;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.app.command.Calculations;
import groundwalk.core.Inputs;
import groundwalk.core.Source;
import groundwalk.job.Result;
import groundwalk.job.Warning;
import groundwalk.support.Checks;
import groundwalk.support.Local;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a guide knows before any walker moves: the valleys and sectors that it may hide. */
class GuideTest {
  private static final String UP = "0".repeat(18);
  private static final String DOWN = "1".repeat(18);

  private static Inputs file(Stream<String> terms) {
    byte[] text = terms.collect(Collectors.joining(" +\n")).getBytes(StandardCharsets.UTF_8);
    return name -> Source.of(name, text);
  }

  /**
   * An open Ising chain whose ends prefer to point up, and whose bulk prefers down by this field.
   */
  private static Inputs firstOrderChain(double field) {
    return file(
        IntStream.range(0, 18)
            .mapToObj(
                site ->
                    "-0.6 [X%d] + %s [Z%1$d]".formatted(site, site % 17 == 0 ? field - 0.2 : field)
                        + (site == 0 ? "" : " + -1 [Z%d Z%d]".formatted(site - 1, site))));
  }

  private static Inputs xxChain(int sites, double field) {
    return file(
        IntStream.range(0, sites)
            .mapToObj(
                site ->
                    "%s [Z%d]".formatted(field, site)
                        + (site == 0
                            ? ""
                            : " + 0.25 [X%d X%d] + 0.25 [Y%1$d Y%2$d]".formatted(site - 1, site))));
  }

  /** The guide is the optimiser's first start. */
  private static Guide guide(String job, Inputs inputs) {
    return ((Projection)
            Calculations.PROJECT.begin(Local.settings(job), inputs).points(List.of()).get(0))
        .guide();
  }

  /** Mean field prefers up in both cases. Diagonalisation puts the transition between them. */
  @Test
  void aStartChoosesTheValleyAndARivalThatMayBeLowerIsNamed() {
    Warning doubt =
        Objects.requireNonNull(guide("hamiltonian=h start=" + UP, firstOrderChain(0.0195)).doubt());
    assertTrue(doubt.doubts() && doubt.text().contains("--start " + DOWN), doubt.text());
    assertNull(guide("hamiltonian=h start=" + UP, firstOrderChain(0.015)).doubt());
    assertTrue(
        String.valueOf(guide("hamiltonian=h start=" + DOWN, firstOrderChain(0.015)).doubt())
            .contains("--start " + UP));
  }

  /** The right values are from SciPy. Each comparison raises a false alarm once in 100,000. */
  @Test
  @Tag("calibration")
  void theRaceFindsTheValleyThatMeanFieldMisses() {
    List<Result> rows =
        Local.projected(
            Local.settings("hamiltonian=h observables=energy,Z8 walkers=256"),
            firstOrderChain(0.0195));
    Checks.assertAgrees(-18.868770, rows.get(0).mean(), rows.get(0).error(), "energy");
    Checks.assertAgrees(-0.94738, rows.get(1).mean(), rows.get(1).error(), "Z8");
    assertEquals("upper bound", rows.get(0).projected().kind());
    assertTrue(rows.get(1).warning().orElseThrow().contains("--start " + UP));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "model=ising lattice=chain cells=12 field=0.3",
        "model=heisenberg lattice=square cells=6x4 delta=2"
      })
  void mirrorImagesAreNoRivals(String job) {
    assertTrue(
        guide(job, Inputs.NONE).model().classical().orElseThrow().valleys().raced().size() <= 1);
  }

  /**
   * Free fermions have the levels cos(pi k / 19) - 2 h, of which 9 are negative without a field, 8
   * at h = -0.06, and 5 at h = -0.3. A product state has about 9 (1 + 2 h) ones, and in the weak
   * field it does not reveal the lower sector.
   */
  @ParameterizedTest
  @CsvSource({"-0.3, 3", "-0.06, 8", "0.06, 10"})
  void aFieldCastsDoubtOnHalfFillingUnlessTheJobChoseIt(double field, int tried) {
    Guide open = guide("hamiltonian=h", xxChain(18, field));
    assertFalse(open.holdsGroundState());
    assertTrue(
        open.caveats()
            .toString()
            .contains("another sector, so the energy is only an upper bound: try --ones " + tried),
        open.caveats().toString());
    assertTrue(guide("hamiltonian=h ones=9", xxChain(18, field)).holdsGroundState());
  }

  @ParameterizedTest
  @CsvSource({
    "delta=0, true",
    "delta=-2, false",
    "delta=-2 state=exact, false",
    "delta=-2 ones=3, true"
  })
  void withoutAFieldOnlyAFerromagnetDoes(String job, boolean holds) {
    assertEquals(
        holds,
        guide("model=heisenberg lattice=chain boundary=open cells=6 " + job, Inputs.NONE)
            .holdsGroundState());
  }
}
