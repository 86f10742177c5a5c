package groundwalk.calibration;

import groundwalk.core.RandomStream;
import groundwalk.core.Source;
import groundwalk.job.Result;
import groundwalk.support.Local;
import groundwalk.support.Numpy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Projections of random bipartite Heisenberg models, where the singlet's control applies, against
 * brute force. Honest errors would pass five once in 1.7 million estimates.
 */
class SingletCalibrationTest {
  private static final int SITES = 6;

  @Test
  void aQuickPart() {
    tally(4).assertCalibrated(0.7);
  }

  @Test
  @Tag("calibration")
  void noEstimateIsSilentlyWrong() {
    Tally tally = tally(Integer.getInteger("projections", 100));
    System.out.print(tally.table());
    tally.assertCalibrated(0.5);
  }

  private static Tally tally(int runs) {
    return new Tally(
        IntStream.range(0, runs)
            .parallel()
            .mapToObj(SingletCalibrationTest::run)
            .flatMap(List::stream)
            .toList());
  }

  private static List<Tally.Entry> run(int seed) {
    Random random = new Random(RandomStream.stream(seed, "singlet").word());
    Specimen specimen = Specimen.singlet(SITES, random);
    // The guide leans towards order along Z, or away from it.
    double lean = 0.3 * random.nextGaussian();
    double[] guide =
        IntStream.range(0, 1 << SITES)
            .mapToDouble(
                x ->
                    Integer.bitCount(x) != SITES / 2
                        ? 0
                        : Math.exp(
                            lean * Math.abs(Integer.bitCount(x ^ 0b010101) - SITES / 2)
                                + 0.2 * random.nextGaussian()))
            .toArray();
    specimen.files().put("psi.npy", Numpy.complex(guide, new double[guide.length]));
    Map<String, Double> truth = specimen.observables(random);
    truth.keySet().removeIf(name -> !name.matches("energy|Z\\dZ\\d|zz.*|structure.*|dimer.*"));
    int chains = List.of(1, 4, 4, 16).get(random.nextInt(4));
    String job =
        "hamiltonian=h.txt state=psi.npy ones=3 variance-reduction=on chains=%d seed=%d walkers=%d time=%s"
            .formatted(
                chains,
                seed,
                (int) Specimen.decades(random, 1, 2.1),
                Specimen.decades(random, 2.7, 3.3) / Math.sqrt(chains));
    List<Result> results =
        Local.projected(
            Local.settings(job + " observables=" + String.join(",", truth.keySet())),
            name -> Source.of(name, specimen.files().get(name)));
    List<Tally.Entry> entries = new ArrayList<>();
    truth.forEach(
        (name, value) ->
            entries.add(
                Tally.Entry.of(
                    "projected, singlet",
                    job + " " + name,
                    results.get(entries.size()),
                    value,
                    1e-8)));
    return entries;
  }
}
