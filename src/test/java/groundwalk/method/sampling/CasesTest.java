package groundwalk.method.sampling;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.app.cli.Cli;
import groundwalk.core.RandomStream;
import groundwalk.io.NumpyWriter;
import groundwalk.job.Equilibration;
import groundwalk.job.Result;
import groundwalk.physics.observable.Zz;
import groundwalk.statistics.Trace;
import groundwalk.support.Checks;
import groundwalk.support.Local;
import groundwalk.support.Numpy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Inputs that once gave confident wrong numbers. The right values are from NumPy. */
class CasesTest {
  private static final String CASES = "src/test/resources/cases/";

  @TempDir Path scratch;

  private static List<Result> results(String file, String keys) {
    return Local.results("variance-reduction=on hamiltonian=" + CASES + file + " " + keys);
  }

  private static boolean says(Result result, String words) {
    return result.warning().orElse("").contains(words);
  }

  @Test
  void aRareSpinNeitherBiasesItsNeighbourNorPassesForConstant() {
    List<JsonNode> rows =
        Cli.run(
                "run --observables Z0,Z1 --seed 1 --json --hamiltonian",
                CASES + "rare-spin.txt",
                "--out",
                scratch)
            .rows();
    Cli.assertAgrees(0.44721355, rows.get(0));
    assertTrue(rows.get(0).get("warning").isNull(), rows.toString());
    assertTrue(rows.get(0).get("error").asDouble() < rows.get(0).get("plain_error").asDouble());
    assertEquals(1 - 0.99999989, rows.get(1).get("error").asDouble(), 0.3e-7);
    assertTrue(rows.get(1).get("warning").asText().contains("never changed"), rows.toString());
  }

  /** Forty estimates within 4.4 errors: a false alarm once in 2,000. */
  @Test
  void aMildlyRareSpinIsRightForEverySeed() {
    for (int seed = 1; seed <= 40; seed++) {
      List<Result> results =
          results("rare-spin-mild.txt", "observables=Z0,Z1 time=500 seed=" + seed);
      Checks.assertAgrees(0.44719571, results.get(0).mean(), results.get(0).error(), "Z0");
      assertEquals(List.of(), results.get(0).warnings());
      Checks.assertAgrees(0.99995589, results.get(1).mean(), results.get(1).error(), "Z1");
      assertFalse(results.get(1).converged());
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "start=0101101001011010",
        "start=0101101001011010 burn-in=10 chains=1",
        "start=exact chains=1"
      })
  @Tag("system")
  void chainsInOneOfTwoValleysAreNotConverged(String keys) {
    for (Result result :
        results("neel.txt", "state=" + CASES + "neel.npy observables=Z0,Z5 time=2e3 " + keys)) {
      assertTrue(
          !result.converged()
              && says(result, "valleys that are mirror images")
              && says(result, "--sampler exact"),
          result.toString());
    }
  }

  /** The two Neel valleys have equal weights, so each spin's mean is zero. */
  @Test
  void independentDrawsCrossTheValleys() {
    Result spin =
        results("neel.txt", "state=" + CASES + "neel.npy observables=Z0 sampler=exact steps=1000")
            .get(0);
    assertEquals(List.of(), spin.warnings());
    Checks.assertAgrees(0, spin.mean(), spin.error(), "Z0");
  }

  /**
   * Each of 200 spins leans only a little, and no exact value, ring quantity or symmetry shows it.
   */
  @Test
  @Tag("system")
  void aWeakOrderOfAnyPatternIsFoundInALargeSystem() throws IOException {
    int sites = 200;
    double[] kernel = new double[sites];
    RandomStream random = RandomStream.stream(1, "pattern");
    Arrays.setAll(kernel, site -> 0.15 * (1 - 2 * random.below(2)));
    Path state =
        Files.write(
            scratch.resolve("psi.npz"),
            NumpyWriter.archive(
                Map.of(
                    "Dense/kernel",
                    Numpy.tensor(kernel, sites, 1),
                    "Dense/bias",
                    Numpy.tensor(new double[] {0.1}, 1))));
    Path hamiltonian =
        Files.writeString(
            scratch.resolve("h.txt"),
            IntStream.range(0, sites)
                .mapToObj(site -> "-1 [X" + site + "]")
                .collect(Collectors.joining(" + ")));
    Equilibration equilibration =
        Local.equilibration(
            Local.point(
                "hamiltonian=%s state=%s observables=zz:1 time=20 burn-in=100"
                    .formatted(hamiltonian, state)));
    assertFalse(equilibration.settled());
  }

  @Test
  @Tag("system")
  void aTargetErrorIsGivenUpOnStuckChains() {
    Cli cli =
        Cli.run(
            "run --observables Z0 --target-error 1e-3 --seed 1 --json --hamiltonian",
            CASES + "neel-deep.txt",
            "--state",
            CASES + "neel-deep.npy",
            "--out",
            scratch);
    JsonNode row = cli.rows().get(0);
    assertFalse(row.get("converged").asBoolean());
    assertTrue(
        row.get("warning").asText().contains("given up, because the chains do not mix"),
        row.toString());
  }

  @Test
  void aTargetErrorIsGivenUpWhenTimeBuysNothing() {
    Cli cli =
        Cli.run(
            "run --observables Z1 --chains 2 --target-error 1e-8 --seed 1 --json --hamiltonian",
            CASES + "rare-spin.txt",
            "--out",
            scratch);
    assertTrue(
        cli.rows().get(0).get("warning").asText().contains("times the time left"), cli.out());
  }

  @Test
  void aBoundFarBelowTheTargetMeetsIt() {
    for (Result result : results("rare-spin.txt", "observables=Z0,Z1 target-error=1e-2")) {
      assertTrue(result.converged() && result.error() <= 1e-2, result.toString());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"ctmc", "mh-h", "mh-local", "exact"})
  void trueConstantsStayQuiet(String sampler) throws IOException {
    Path hamiltonian =
        Files.writeString(
            scratch.resolve("h.txt"), "-1 [X0 X1] + -0.4 [Z0] + -0.3 [Z1] + -1 [Z2] + -1 [X3]");
    String keys = " observables=Z0Z1,Z2,X3,X0,energy time=100 steps=1000 sampler=" + sampler;
    List<Result> results = new ArrayList<>(Local.results("hamiltonian=" + hamiltonian + keys));
    results.addAll(
        Local.results(
            "sites=8 observables=structure-factor:0,X0Y1,energy time=100 steps=1000 sampler="
                + sampler));
    for (Result result : results) {
      assertTrue(result.error() == 0 && result.warnings().isEmpty(), result.toString());
    }
  }

  private Path chain(int sites, String... terms) throws IOException {
    return Files.writeString(
        Files.createTempFile(scratch, "h", ".txt"),
        IntStream.range(0, sites)
            .boxed()
            .flatMap(k -> Arrays.stream(terms).map(term -> term.formatted(k, (k + 1) % sites)))
            .collect(Collectors.joining(" + ")));
  }

  private Path product(int sites, double field) throws IOException {
    double[] fields = new double[sites];
    Arrays.fill(fields, field);
    return Files.write(
        scratch.resolve("product.npz"),
        NumpyWriter.archive(
            Map.of(
                "Dense/kernel",
                Numpy.tensor(new double[sites], sites, 1),
                "visible_bias",
                Numpy.tensor(fields, sites))));
  }

  /** In a product state, with Z = tanh(2a) and X = 1 / cosh(2a) on each site. */
  @ParameterizedTest
  @ValueSource(ints = {8, 40})
  void statesSeveralRareMovesAwayAreAllowedFor(int sites) throws IOException {
    double z = Math.tanh(4.4);
    double x = 1 / Math.cosh(4.4);
    Path blockade =
        chain(
            sites, "-0.025 [X%d]", "-1 [Z%d]", "25 []", "-25 [Z%d]", "-25 [Z%2$d]", "25 [Z%d Z%d]");
    List<Result> results =
        Local.results(
            "hamiltonian=%s state=%s observables=energy,X0X2X4X6 time=%s"
                .formatted(blockade, product(sites, 2.2), 4e6 / sites));
    Checks.assertAgrees(
        sites * (-0.025 * x - z + 25 * (1 - z) * (1 - z)),
        results.get(0).mean(),
        results.get(0).error(),
        "energy");
    assertTrue(
        !results.get(1).converged()
            || Math.abs(results.get(1).mean() - Math.pow(x, 4)) < 4.4 * results.get(1).error(),
        results.toString());
  }

  @Test
  void aNarrowValleyOfAVectorIsFound() throws IOException {
    double[] psi = new double[1 << 14];
    Arrays.setAll(
        psi,
        x ->
            Math.pow(0.3, Integer.bitCount(x))
                + 0.3 * Math.pow(1e-3, Integer.bitCount(x ^ 0b10110111011101)));
    Path state = Files.write(scratch.resolve("psi.npy"), Numpy.real(psi));
    for (int seed = 1; seed <= 4; seed++) {
      assertFalse(
          Local.equilibration(
                  Local.point(
                      "hamiltonian=%s state=%s time=50 burn-in=1 seed=%d"
                          .formatted(chain(14, "-1 [X%d]"), state, seed)))
              .settled());
    }
  }

  @Test
  void aLargePenaltyHidesNoErrorAndLargeUnitsTakeNoLonger() throws IOException {
    Path state = Files.write(scratch.resolve("psi.npy"), Numpy.real(new double[] {0, 1, -1.1, 0}));
    Path penalised = chain(2, "1 [X%d X%d]", "1 [Y%d Y%d]", "1e8 [Z%d Z%d]", "1e8 []");
    Result energy =
        Local.results(
                "hamiltonian=%s state=%s observables=energy time=100".formatted(penalised, state))
            .get(0);
    Checks.assertAgrees(-8 * 1.1 / 2.21, energy.mean(), energy.error(), "energy");
    assertTrue(says(energy, "not an eigenstate"));

    Result fast =
        Local.results(
                "hamiltonian=%s observables=Z0 target-error=0.01".formatted(chain(3, "-1e9 [X%d]")))
            .get(0);
    assertTrue(
        fast.converged() && fast.error() <= 0.01 && fast.plain().time() < 1e-3, fast.toString());
  }

  @Test
  void aStartThatIsRememberedIsFound() {
    Result result = Local.results("sites=8 start=11110000 burn-in=0 chains=500 time=60").get(0);
    assertTrue(says(result, "remembered their start"), result.toString());
  }

  @Test
  void theExactValueIsALastNetThatSteersNothing() {
    List<Trace> ofEight =
        Local.traces(Local.run(Local.ensemble("sites=8 time=1e3"), 20), new Zz(1));
    Result result =
        ChainEstimate.ofChains(
            Local.point("sites=4"), Equilibration.trusting(20), 0, List.of(ofEight), 1000);
    assertTrue(result.converged() && says(result, "from the exact value"), result.toString());
  }
}
