package groundwalk.calibration;

import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.core.Bits;
import groundwalk.core.Inputs;
import groundwalk.core.Names;
import groundwalk.core.RandomStream;
import groundwalk.core.Source;
import groundwalk.job.Result;
import groundwalk.method.chain.ParameterPoint;
import groundwalk.physics.model.Model;
import groundwalk.physics.observable.Estimator;
import groundwalk.physics.observable.Observable;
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
 * Whole runs of models unlike the ring, against brute force. Honest Gaussian errors would pass five
 * once in 1.7 million estimates, so the whole suite raises a false alarm about once in 200 changes
 * of the chains' digits.
 */
class CalibrationTest {
  private static final List<String> SAMPLERS =
      List.of("ctmc", "ctmc", "ctmc", "mh-h", "mh-f", "mh-local", "exact");

  @Test
  void aQuickPart() {
    tally(0, 16).assertCalibrated(0.4);
  }

  @Test
  @Tag("calibration")
  void noEstimateIsSilentlyWrong() {
    Tally tally = tally(Integer.getInteger("first", 0), Integer.getInteger("runs", 800));
    System.out.print(tally.table());
    assertTrue(tally.size() >= 2000);
    tally.assertCalibrated(0.25);
  }

  @Test
  @Tag("calibration")
  void longRunsOfMildModelsAreQuiet() {
    Tally tally =
        new Tally(
            IntStream.range(0, 120)
                .parallel()
                .mapToObj(seed -> run(Specimen.Family.MILD, -1 - seed, true))
                .flatMap(List::stream)
                .toList());
    System.out.print(tally.table());
    tally.assertCalibrated(0.05);
  }

  private static Tally tally(int first, int runs) {
    Specimen.Family[] families = Specimen.Family.values();
    return new Tally(
        IntStream.range(first, first + runs)
            .parallel()
            .mapToObj(seed -> run(families[seed % families.length], seed, false))
            .flatMap(List::stream)
            .toList());
  }

  private static List<Tally.Entry> run(Specimen.Family family, int seed, boolean isLong) {
    Random random = new Random(RandomStream.stream(seed, "calibration").word());
    Specimen specimen =
        Stream.generate(() -> Specimen.of(family, random))
            .flatMap(Optional::stream)
            .findFirst()
            .orElseThrow();
    Map<String, Double> truth = specimen.observables(random);
    String sampler =
        SAMPLERS.get(random.nextInt(SAMPLERS.size() - (family == Specimen.Family.NETWORK ? 1 : 0)));
    int chains = isLong ? 16 : List.of(1, 2, 4, 16, 16, 64).get(random.nextInt(6));
    String job =
        "%s observables=%s sampler=%s chains=%d seed=%d variance-reduction=on"
            .formatted(specimen.keys(), String.join(",", truth.keySet()), sampler, chains, seed);
    if (sampler.equals("ctmc") && family == Specimen.Family.COMPLEX && random.nextInt(3) == 0) {
      job += " complex=ancilla";
    }
    Inputs inputs = name -> Source.of(name, specimen.files().get(name));
    ParameterPoint plain = Local.point(Local.settings(job), inputs);
    double unit = plain.ensemble().process().timeUnit();
    double length = unit * (isLong ? 2000 : Specimen.decades(random, 2, 4.6) / Math.sqrt(chains));
    job +=
        " "
            + plain.pace().lengthKey()
            + "="
            + (plain.sampler().isDiscrete() ? Math.ceil(length) : length);

    switch (isLong ? -1 : random.nextInt(6)) {
      case 0 -> {
        double target =
            Specimen.decades(random, -2, -1)
                * Math.max(1, plain.model().hamiltonian().magnitude() / 20);
        job += " target-error=" + target;
      }
      case 1 ->
          job +=
              " start="
                  + Bits.format(
                      plain.model().state().dispersedStart(RandomStream.stream(seed, "start")));
      case 2 -> job += " burn-in=" + unit * random.nextInt(10);
      default -> {}
    }
    ParameterPoint point = Local.point(Local.settings(job), inputs);
    List<Result> results = Local.results(point);
    List<Tally.Entry> entries = new ArrayList<>();
    for (Observable observable : point.observables()) {
      entries.add(
          Tally.Entry.of(
              isLong ? "mild, long runs" : Names.of(family).replace('-', ' '),
              family + " " + job.replaceAll("observables=\\S*", observable.name()),
              results.get(entries.size()),
              truth.get(observable.name()),
              rounding(observable.parts().get(0), point.model())));
    }
    return entries;
  }

  private static double rounding(Estimator estimator, Model model) {
    return estimator.isEnergy() && model.known().isGroundState()
        ? 1e-8 * estimator.magnitude()
        : 10 * estimator.rounding();
  }
}
