package groundwalk.calibration;

import static org.junit.jupiter.api.Assertions.assertEquals;

import groundwalk.core.Names;
import groundwalk.core.RandomStream;
import groundwalk.core.Source;
import groundwalk.job.Result;
import groundwalk.job.Warning;
import groundwalk.support.Local;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Whole projections against the diagonalised F. Honest Gaussian errors would pass five once in 1.7
 * million estimates, a false alarm in 2,000 changes of the digits.
 */
class ProjectorCalibrationTest {
  @Test
  void aQuickPart() {
    tally(0, 12, false).assertCalibrated(0.7);
  }

  @Test
  @Tag("calibration")
  void noEstimateIsSilentlyWrong() {
    Tally tally =
        tally(Integer.getInteger("first", 0), Integer.getInteger("projections", 200), false);
    System.out.print(tally.table());
    tally.assertCalibrated(0.45);
  }

  @Test
  @Tag("calibration")
  void norIsOneFromIslands() {
    Tally tally =
        tally(Integer.getInteger("first", 0), Integer.getInteger("projections", 100), true);
    System.out.print(tally.table());
    tally.assertCalibrated(0.45);
  }

  private static Tally tally(int first, int runs, boolean spread) {
    return new Tally(
        IntStream.range(first, first + runs)
            .parallel()
            .mapToObj(seed -> run(seed, spread))
            .flatMap(List::stream)
            .toList());
  }

  private static List<Tally.Entry> run(int seed, boolean spread) {
    Random random = new Random(RandomStream.stream(seed, "projector").word());
    Guided.Flaw flaw = List.of(Guided.Flaw.values()).get(seed % 4);
    Specimen.Family family =
        seed % 3 == 0
            ? List.of(Specimen.Family.values()).get(random.nextInt(Specimen.Family.values().length))
            : seed % 3 == 1 ? Specimen.Family.MILD : Specimen.Family.COMPLEX;
    Specimen specimen =
        Stream.generate(() -> Specimen.of(family, random))
            .flatMap(Optional::stream)
            .findFirst()
            .orElseThrow();
    Guided guided = new Guided(specimen, flaw, random);
    Map<String, Double> truth = guided.answers();
    int chains = List.of(1, 4, 4, 16).get(random.nextInt(4));
    double unit =
        Local.point(
                Local.settings(specimen.keys()),
                name -> Source.of(name, specimen.files().get(name)))
            .model()
            .timeUnit();
    int walkers = (int) Specimen.decades(random, spread ? 1.3 : 0.6, 2.1);
    String job =
        "hamiltonian=h.txt state=psi.npy chains=%d seed=%d walkers=%d time=%s"
                .formatted(
                    chains,
                    seed,
                    walkers,
                    unit * Specimen.decades(random, 2.3, 3) / Math.sqrt(chains))
            + (spread ? " population-tasks=" + (2 + random.nextInt(7)) : "");
    List<Result> results =
        Local.projected(
            Local.settings(job + " observables=" + String.join(",", truth.keySet())),
            name -> Source.of(name, guided.files.get(name)));
    boolean doubted = results.get(0).warnings().stream().anyMatch(Warning::doubts);
    assertEquals(
        guided.signFree && !doubted ? "exact" : "upper bound",
        results.get(0).projected().kind(),
        job);
    List<Tally.Entry> entries = new ArrayList<>();
    truth.forEach(
        (name, value) ->
            entries.add(
                Tally.Entry.of(
                    "projected, " + (spread ? "2 to 8 islands" : Names.of(flaw).replace('-', ' ')),
                    family + " " + flaw + " " + job + " " + name,
                    results.get(entries.size()),
                    value,
                    1e-8 * (1 + Math.abs(value)))));
    return entries;
  }
}
