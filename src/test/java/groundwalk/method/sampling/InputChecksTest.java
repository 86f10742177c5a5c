package groundwalk.method.sampling;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.core.ComplexArray;
import groundwalk.core.Source;
import groundwalk.io.BitOrder;
import groundwalk.io.PauliFile;
import groundwalk.job.Result;
import groundwalk.method.chain.ParameterPoint;
import groundwalk.method.chain.Sampler;
import groundwalk.method.chain.Start;
import groundwalk.physics.exact.Support;
import groundwalk.physics.model.GeneralModel;
import groundwalk.physics.model.Model;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.operator.PauliSum;
import groundwalk.physics.state.Jastrow;
import groundwalk.physics.state.Sector;
import groundwalk.physics.state.State;
import groundwalk.support.Local;
import groundwalk.support.Reference;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InputChecksTest {
  @TempDir Path scratch;

  private static Operator operator(String text) {
    return new PauliSum(
        PauliFile.read(Source.of("h", text.getBytes(StandardCharsets.UTF_8)), BitOrder.LITTLE)
            .terms());
  }

  private static String ring(int sites, String... terms) {
    return IntStream.range(0, sites)
        .boxed()
        .flatMap(k -> Arrays.stream(terms).map(term -> term.formatted(k, (k + 1) % sites)))
        .collect(Collectors.joining(" + "));
  }

  private static Model vector(String hamiltonian, double... amplitudes) {
    return GeneralModel.of(
        operator(hamiltonian),
        Support.cleaned(new ComplexArray(amplitudes, null), operator(hamiltonian), 1e-14));
  }

  private static boolean inPieces(Model model, Sampler sampler) {
    return InputChecks.aboutPieces(model, sampler, Start.RANDOM).isPresent();
  }

  @Test
  void aCatStateIsInPiecesAndLeaks() {
    Model cat = vector(ring(3, "-1 [X%d]"), 1, 0, 0, 0, 0, 0, 0, 1);
    assertTrue(inPieces(cat, Sampler.CTMC) && inPieces(cat, Sampler.MH_LOCAL));
    assertFalse(inPieces(cat, Sampler.EXACT));
    assertTrue(
        String.join(" ", InputChecks.of(cat)).matches(".*not an eigenstate.*zeros of the state.*"));
  }

  @Test
  void noiseInAnotherSectorIsNoPartOfTheSupport() {
    Model singlet = vector("[X0 X1] + [Y0 Y1] + [Z0 Z1]", 1e-9, 1, -1, 1e-17);
    assertTrue(InputChecks.of(singlet).isEmpty() && !inPieces(singlet, Sampler.CTMC));
    assertTrue(Start.parse("00").objection(singlet).isPresent());
  }

  /** Without the Marshall sign, a positive state has no open move on an antiferromagnet. */
  @ParameterizedTest
  @ValueSource(ints = {8, 80})
  void closedMovesAreFoundAtAnySize(int sites) {
    State flat =
        new Jastrow(ComplexArray.zeros(sites * sites, false), ComplexArray.zeros(sites, false));
    State half = new Sector(flat, sites / 2);
    assertTrue(
        inPieces(
            GeneralModel.of(operator(ring(sites, "[X%d X%d]", "[Y%d Y%d]")), half), Sampler.CTMC));
    assertFalse(
        inPieces(
            GeneralModel.of(operator(ring(sites, "-[X%d X%d]", "-[Y%d Y%d]")), half),
            Sampler.CTMC));
    assertTrue(inPieces(GeneralModel.of(operator(ring(sites, "-[X%d X%d]")), flat), Sampler.CTMC));
    assertTrue(
        inPieces(
            GeneralModel.of(operator(ring(sites, "-[X%d]") + " + 2 [X3]"), flat), Sampler.CTMC));
    assertFalse(inPieces(GeneralModel.of(operator(ring(sites, "-[X%d]")), flat), Sampler.CTMC));
  }

  @Test
  void aFormulaIsCutToTheSectorThatChainsCannotLeave() throws IOException {
    Path heisenberg =
        Files.writeString(scratch.resolve("h.txt"), ring(8, "[X%d X%d]", "[Y%d Y%d]", "[Z%d Z%d]"));
    ParameterPoint point =
        Local.point(
            "hamiltonian=%s state=%s marshall-sign=on"
                .formatted(heisenberg, Reference.file("models/rbm.mpack")));
    assertTrue(String.join(" ", point.caveats()).contains("with 4 ones"));
    assertFalse(point.inPieces());
  }

  /** Site 1 is almost never 1, so the plain estimator would see only half of X1. */
  @Test
  void nearZerosBiasNoPauliStringAndAreFlaggedForAnOperator() throws IOException {
    Path hamiltonian =
        Files.writeString(scratch.resolve("h.txt"), "-1 [X0] + -1e-5 [X1] + -1 [Z1]");
    Path sum = Files.writeString(scratch.resolve("o.txt"), "[X0] + [X1]");
    List<Result> results =
        Local.results(
            "hamiltonian=%s time=500 observables=X1,energy,%s".formatted(hamiltonian, sum));
    assertEquals(1e-5, results.get(0).mean(), 1e-12);
    assertEquals(List.of(), results.get(0).warnings());
    assertEquals(List.of(), results.get(1).warnings());
    assertFalse(results.get(2).converged());
    // Half of X1 was missed. Both H and the operator lead to it, so the bound counts it twice.
    assertEquals(1 + 5e-6, results.get(2).mean(), 1e-9);
    assertEquals(1e-5, results.get(2).error(), 1e-9);
  }

  @Test
  void aFrozenQubitIsNoConstant() throws IOException {
    Path hamiltonian = Files.writeString(scratch.resolve("h.txt"), "-1 [X1] + -1e-7 [X0]");
    String warning =
        Local.results("hamiltonian=%s start=00 time=100 observables=Z0".formatted(hamiltonian))
            .get(0)
            .warning()
            .orElseThrow();
    assertTrue(warning.contains("do not cross") && warning.contains("almost degenerate"), warning);
  }

  @Test
  void aLargeConstantHidesNoEnergyVariance() {
    assertFalse(InputChecks.of(vector("1e6 [] + -1 [X0] + 0.1 [Z0]", 1, 1)).isEmpty());
  }
}
