package groundwalk.physics.observable;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.app.cli.Cli;
import groundwalk.core.BadInputException;
import groundwalk.core.RandomStream;
import groundwalk.job.Result;
import groundwalk.support.Local;
import groundwalk.support.Numpy;
import groundwalk.support.Reference;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EntanglementTest {
  @TempDir Path scratch;

  /** 23 estimates within 4.4 errors: a false alarm once in 4,000. */
  @Test
  @Tag("system")
  void theRingMatchesExactDiagonalisationAndResumesAndIsDrawn() throws Exception {
    JsonNode reference = Reference.json("lattices.json").get("haldane_shastry");
    String job =
        "run --sites 16 --observables renyi2:all,renyi2:[9,10,11],dimer:all,counting:6,central-charge --seed 1 --json";
    Path out = scratch.resolve("whole");
    List<JsonNode> rows = Cli.run(job, "--time 5e3 --out", out).numbers();
    Map<String, JsonNode> byName =
        rows.stream().collect(Collectors.toMap(row -> row.get("observable").asText(), row -> row));
    for (String family : List.of("renyi2", "dimer")) {
      reference
          .get(family)
          .properties()
          .forEach(
              entry ->
                  Cli.assertAgrees(
                      entry.getValue().asDouble(), byName.get(family + ":" + entry.getKey())));
    }
    Cli.assertAgrees(reference.get("renyi2").get("3").asDouble(), byName.get("renyi2:[9,10,11]"));
    for (int ones = 0; ones <= 6; ones++) {
      JsonNode row = byName.get("counting:6:" + ones);
      Cli.assertAgrees(reference.get("ones_in_first_6_sites").get(ones).asDouble(), row);
      assertTrue(row.get("error").asDouble() > 0);
      assertEquals(
          ones % 6 == 0, row.get("warning").asText().contains("never changed"), row.toString());
    }
    double charge =
        CentralCharge.of(16, List.of(2, 3, 4, 5, 6, 7, 8))
            .orElseThrow()
            .fit(cut -> reference.get("renyi2").get("" + cut).asDouble())[1];
    Cli.assertAgrees(charge, byName.get("central-charge"));
    assertEquals(1, charge, 0.1);
    assertTrue(
        Files.readString(out.resolve("figures/entropy.svg")).contains("central charge c = "));
    assertTrue(Files.exists(out.resolve("figures/counting.svg")));

    Cli.run(job, "--time 77.7 --out", scratch.resolve("part")).rows();
    assertEquals(rows, Cli.run("resume --time 5e3 --json", scratch.resolve("part")).numbers());
  }

  @Test
  void targetErrorsAreReachedAndASecondReplicaChangesNoOtherDigit() {
    for (Result result :
        Local.results("sites=12 observables=renyi2:3,dimer:2,counting:5 target-error=1e-2")) {
      assertTrue(result.converged() && result.error() <= 1e-2, result.toString());
    }
    String job = "sites=12 time=100 burn-in=5 observables=zz:2";
    assertEquals(
        Local.results(job).get(0).mean(), Local.results(job + ",renyi2:3").get(0).mean(), 1e-14);
  }

  @Test
  void aCountThatNoGuessFindsIsStillNoTrueZero() {
    List<Result> results =
        Local.results("sites=64 time=50 burn-in=20 observables=counting:32:0,counting:40:7");
    assertTrue(results.get(0).error() > 0 && !results.get(0).converged());
    // The other 24 sites cannot hold 25 ones.
    assertTrue(results.get(1).error() == 0 && results.get(1).warnings().isEmpty());
  }

  @Test
  @Tag("system")
  void aPurityThatIsLostInItsNoiseIsWarned() throws IOException {
    RandomStream random = RandomStream.stream(1, "random state");
    Path state =
        Files.write(
            scratch.resolve("psi.npy"),
            Numpy.real(DoubleStream.generate(random::gaussian).limit(1 << 14).toArray()));
    Path hamiltonian = Files.writeString(scratch.resolve("h.txt"), "-1 [X13]");
    for (int seed = 1; seed <= 6; seed++) {
      assertFalse(
          Local.results(
                  "hamiltonian=%s state=%s sampler=exact steps=100 observables=renyi2:7 seed=%d"
                      .formatted(hamiltonian, state, seed))
              .get(0)
              .converged());
    }
  }

  @Test
  void aFarComponentAndARareCountOfAVectorAreNoZeros() throws IOException {
    double[] psi = new double[1 << 12];
    Arrays.setAll(
        psi, x -> x == 4095 ? 1e-3 : (x & (x >> 1)) == 0 ? Math.pow(0.1, Integer.bitCount(x)) : 0);
    Path state = Files.write(scratch.resolve("psi.npy"), Numpy.real(psi));
    Path hamiltonian = Files.writeString(scratch.resolve("h.txt"), "-1 [X11]");
    List<Result> results =
        Local.results(
            "hamiltonian=%s state=%s sampler=exact steps=100 observables=counting:12:6,renyi2:6,counting:12:7"
                .formatted(hamiltonian, state));
    assertEquals(
        List.of(true, true, false), results.stream().map(result -> result.error() > 0).toList());
  }

  @Test
  void anOpenChainOfFlipsIsNoRing() throws IOException {
    Path open =
        Files.writeString(
            scratch.resolve("h.txt"), "-1 [X0 X1] + -1 [X1 X2] + -1 [Z0] + -1 [Z1] + -1 [Z2]");
    assertFalse(Local.point("hamiltonian=" + open).model().isRing());
    Files.writeString(open, Files.readString(open) + " + -1 [X0 X2]");
    assertTrue(Local.point("hamiltonian=" + open).model().isRing());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "sites=8 observables=renyi2:0,2,5 | in brackets",
        "sites=8 observables=renyi2:[1,8] | does not fit",
        "sites=8 observables=counting:9 | does not fit",
        "model=laughlin sites=12 observables=central-charge | shift by one site"
      })
  void badNamesAreRefused(String job, String expected) {
    String message = assertThrows(BadInputException.class, () -> Local.point(job)).getMessage();
    assertTrue(message.contains(expected), message);
  }
}
