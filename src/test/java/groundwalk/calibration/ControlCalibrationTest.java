package groundwalk.calibration;

import groundwalk.core.Inputs;
import groundwalk.core.RandomStream;
import groundwalk.core.Source;
import groundwalk.job.Method;
import groundwalk.job.Result;
import groundwalk.support.Local;
import groundwalk.support.Reference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Correlators with the controls from symmetry: of rings against the closed form, and of random
 * singlets against brute force. Honest errors would pass five once in 1.7 million estimates.
 */
class ControlCalibrationTest {
  private static final List<String> SAMPLERS =
      List.of("ctmc", "ctmc", "ctmc", "mh-h", "mh-f", "mh-local");

  @Test
  void aQuickPart() {
    tally(16).assertCalibrated(0.2);
  }

  @Test
  @Tag("calibration")
  void noEstimateIsSilentlyWrong() {
    Tally tally = tally(Integer.getInteger("runs", 400));
    System.out.print(tally.table());
    tally.assertCalibrated(0.05);
  }

  private static Tally tally(int runs) {
    return new Tally(
        IntStream.range(0, runs)
            .parallel()
            .map(seed -> seed + Integer.getInteger("first", 0))
            .mapToObj(ControlCalibrationTest::run)
            .flatMap(List::stream)
            .toList());
  }

  private static List<Tally.Entry> run(int seed) {
    Random random = new Random(RandomStream.stream(seed, "controls").word());
    Specimen specimen = seed % 4 == 0 ? Specimen.singlet(6, random) : null;
    int sites = specimen != null ? 6 : 2 * (int) Specimen.decades(random, 0.31, 1.8);
    List<Integer> distances =
        Stream.of(1, 1 + random.nextInt(Math.min(6, sites / 2)), 1 + random.nextInt(sites / 2))
            .distinct()
            .limit(seed % 5 == 0 ? 1 : 3)
            .toList();
    int chains = List.of(1, 2, 4, 16, 16, 64).get(random.nextInt(6));
    String job =
        "%s sampler=%s chains=%d seed=%d variance-reduction=on observables=%s"
            .formatted(
                specimen == null ? "sites=" + sites : specimen.keys(),
                SAMPLERS.get(random.nextInt(SAMPLERS.size())),
                chains,
                seed,
                distances.stream()
                    .map(distance -> "zz:" + distance)
                    .collect(Collectors.joining(",")));
    Inputs inputs = name -> Source.of(name, specimen.files().get(name));
    Method.Pace pace = Local.point(Local.settings(job), inputs).pace();
    job +=
        " "
            + pace.lengthKey()
            + "="
            + Math.ceil(pace.timeUnit() * Specimen.decades(random, 2.5, 4.2) / Math.sqrt(chains));
    List<Result> results = Local.results(Local.point(Local.settings(job), inputs));
    List<Tally.Entry> entries = new ArrayList<>();
    for (int distance : distances) {
      double truth =
          specimen == null
              ? Reference.zz(sites, distance)
              : IntStream.range(0, sites)
                  .mapToDouble(
                      k ->
                          specimen.expectation(
                              Map.of("Z" + k + " Z" + (k + distance) % sites, 1.0)))
                  .average()
                  .orElseThrow();
      entries.add(
          Tally.Entry.of(
              specimen != null ? "singlets" : sites <= 16 ? "rings up to 16 sites" : "larger rings",
              job + " zz:" + distance,
              results.get(entries.size()),
              truth,
              1e-12));
    }
    return entries;
  }
}
