package groundwalk.calibration;

import static org.junit.jupiter.api.Assertions.assertEquals;

import groundwalk.app.command.Calculations;
import groundwalk.core.RandomStream;
import groundwalk.core.Source;
import groundwalk.job.Result;
import groundwalk.support.Local;
import groundwalk.support.Numpy;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Whole Lanczos runs against dense matrices. Honest Gaussian errors would pass five once in 1.7
 * million estimates, a false alarm in 500 changes of the digits.
 */
class LanczosCalibrationTest {
  private enum Flaw {
    NOISY,
    POOR,
    WRONG_SIGNS,
    WRONG_PHASES,
    ZEROS,
    NEAR_ZEROS
  }

  private static final Pattern FALLBACK = Pattern.compile("repeats step (\\d)");

  @Test
  void aQuickPart() {
    tally(0, 6).assertCalibrated(0.4);
  }

  @Test
  @Tag("calibration")
  void noEstimateIsSilentlyWrong() {
    Tally tally = tally(Integer.getInteger("first", 0), Integer.getInteger("lanczos", 240));
    System.out.print(tally.table());
    tally.assertCalibrated(0.25);
  }

  private static Tally tally(int first, int runs) {
    return new Tally(
        IntStream.range(first, first + runs)
            .parallel()
            .mapToObj(LanczosCalibrationTest::run)
            .flatMap(List::stream)
            .toList());
  }

  private static List<Tally.Entry> run(int seed) {
    Random random = new Random(RandomStream.stream(seed, "lanczos").word());
    Flaw flaw = List.of(Flaw.values()).get(seed % Flaw.values().length);
    Specimen.Family family =
        random.nextInt(3) == 0
            ? List.of(Specimen.Family.values()).get(random.nextInt(Specimen.Family.values().length))
            : random.nextBoolean() ? Specimen.Family.MILD : Specimen.Family.COMPLEX;
    Specimen specimen =
        Stream.generate(() -> Specimen.of(family, random))
            .flatMap(Optional::stream)
            .findFirst()
            .orElseThrow();
    Specimen state = spoiled(specimen, flaw, random);
    int chains = List.of(1, 2, 8, 8, 16).get(random.nextInt(5));
    int steps = List.of(1, 2, 2, 2, 3).get(random.nextInt(5));
    String job =
        "hamiltonian=h.txt state=psi.npy chains=%d seed=%d lanczos-steps=%d time=%d"
            .formatted(chains, seed, steps, (int) (Specimen.decades(random, 3.6, 4.3) / chains));
    List<String> names = List.of("energy", "Z0", "zz:1", "dimer:1");
    Map<String, byte[]> files =
        Map.of(
            "h.txt",
            Specimen.text(specimen.terms()),
            "psi.npy",
            Numpy.complex(state.re(), state.im()));
    Iterator<Result> rows =
        Local.job(
                Calculations.LANCZOS,
                Local.settings(job + " observables=" + String.join(",", names)),
                name -> Source.of(name, files.get(name)))
            .results()
            .iterator();
    double rounding = 1e-8 * specimen.terms().values().stream().mapToDouble(Math::abs).sum();
    List<Tally.Entry> entries = new ArrayList<>();
    for (String name : names) {
      for (int step = 0; step <= steps; step++) {
        Result row = rows.next();
        Matcher fallback = FALLBACK.matcher(row.warning().orElse(""));
        Specimen exact =
            state.afterSteps(fallback.find() ? Integer.parseInt(fallback.group(1)) : step);
        String what = "%s %s %s %s step %d".formatted(family, flaw, job, name, step);
        entries.add(
            Tally.Entry.of(
                "Lanczos, " + (name.equals("energy") ? "energies" : "other observables"),
                what,
                row,
                value(exact, name),
                rounding));
        Result.Step own = row.context().step();
        if (own.variance() > 0) {
          entries.add(
              new Tally.Entry(
                  "Lanczos, variances",
                  what + " gave " + own + " for " + exact.variance(),
                  Math.abs(own.variance() - exact.variance()) / own.varianceError(),
                  entries.get(entries.size() - 1).warned()));
        }
      }
      if (name.equals("energy")) {
        assertEquals("extrapolated", rows.next().projected().kind());
      }
    }
    return entries;
  }

  private static double value(Specimen state, String name) {
    IntToDoubleFunction zz =
        d ->
            IntStream.range(0, state.sites())
                .mapToDouble(
                    k -> state.expectation(Map.of("Z" + k + " Z" + (k + d) % state.sites(), 1.0)))
                .average()
                .orElseThrow();
    return switch (name) {
      case "energy" -> state.expectation(state.terms());
      case "zz:1" -> zz.applyAsDouble(1);
      case "dimer:1" -> zz.applyAsDouble(2) - Math.pow(zz.applyAsDouble(1), 2);
      default -> state.expectation(Map.of(name, 1.0));
    };
  }

  private static Specimen spoiled(Specimen specimen, Flaw flaw, Random random) {
    double[] re = specimen.re().clone();
    double[] im = specimen.im().clone();
    double noise = Specimen.decades(random, -2, -0.5);
    double power = flaw == Flaw.POOR ? 1.5 * random.nextDouble() : 1;
    for (int x = 0; x < re.length; x++) {
      double modulus =
          Math.pow(Math.max(1e-10, Math.hypot(re[x], im[x])), power)
              * Math.exp(noise * random.nextGaussian());
      double phase =
          Math.atan2(im[x], re[x])
              + (flaw == Flaw.WRONG_PHASES ? 3 * noise * random.nextGaussian() : 0);
      if (x > 0 && random.nextInt(5) == 0) {
        modulus *=
            flaw == Flaw.WRONG_SIGNS
                ? -1
                : flaw == Flaw.ZEROS
                    ? 0
                    : flaw == Flaw.NEAR_ZEROS ? Specimen.decades(random, -9, -1) : 1;
      }
      re[x] = modulus * Math.cos(phase);
      im[x] = modulus * Math.sin(phase);
    }
    return new Specimen(specimen.sites(), specimen.terms(), re, im, Map.of(), "");
  }
}
