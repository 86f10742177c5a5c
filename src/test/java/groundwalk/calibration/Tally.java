package groundwalk.calibration;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.job.Result;
import groundwalk.job.Warning;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Estimates against their true values, in groups. */
final class Tally {
  /**
   * One estimate. The warning that compares it with a known value does not count, nor does the note
   * that a state is approximate.
   */
  record Entry(String group, String job, double sigmas, boolean warned) {
    static Entry of(String group, String job, Result result, double truth, double rounding) {
      double miss = Math.max(0, Math.abs(result.mean() - truth) - rounding);
      return new Entry(
          group,
          job
              + " gave "
              + result.mean()
              + " +- "
              + result.error()
              + " for "
              + truth
              + " "
              + result.warning().orElse(""),
          miss == 0 ? 0 : miss / result.error(),
          result.warnings().stream()
              .map(Warning::kind)
              .anyMatch(
                  kind ->
                      kind == Warning.Kind.UNCONVERGED
                          || kind == Warning.Kind.STUCK
                          || kind == Warning.Kind.SUSPECT));
    }
  }

  /** Of honest Gaussian errors. */
  private static final double WITHIN_TWO = 0.954;

  /** The share within one error, if errors were a fifth too large. Honest ones give 0.683. */
  private static final double INFLATED = 0.77;

  private final List<Entry> entries;

  Tally(List<Entry> entries) {
    this.entries = entries;
  }

  int size() {
    return entries.size();
  }

  private List<Entry> unwarned() {
    return entries.stream().filter(entry -> !entry.warned).toList();
  }

  double warnedShare() {
    return 1 - (double) unwarned().size() / entries.size();
  }

  /** The share within so many errors. Constants are left out, since they would flatter it. */
  double coverage(double errors) {
    return noisy().mapToInt(entry -> entry.sigmas <= errors ? 1 : 0).average().orElse(Double.NaN);
  }

  private Stream<Entry> noisy() {
    return unwarned().stream().filter(entry -> entry.sigmas != 0);
  }

  /** Four binomial errors. Rows of one run are correlated, so three count as one. */
  private double chance(double share) {
    return 4 * Math.sqrt(3 * share * (1 - share) / noisy().count());
  }

  /**
   * Fails on a wrong estimate without a warning, on too many warnings, and on errors that are too
   * small or too large.
   */
  void assertCalibrated(double mostWarned) {
    assertAll(
        table(),
        () -> assertEquals("", String.join("\n", silentlyWrong()), "silently wrong"),
        () -> assertTrue(warnedShare() <= mostWarned, "too many are warned"),
        () ->
            assertTrue(coverage(2) >= WITHIN_TWO - chance(WITHIN_TWO), "the errors are too small"),
        () -> assertTrue(coverage(1) <= INFLATED + chance(INFLATED), "the errors are inflated"));
  }

  private List<String> silentlyWrong() {
    return unwarned().stream().filter(entry -> !(entry.sigmas <= 5)).map(Entry::job).toList();
  }

  /** As docs/statistics.md shows it. */
  String table() {
    StringBuilder table = new StringBuilder();
    entries.stream()
        .collect(Collectors.groupingBy(Entry::group, LinkedHashMap::new, Collectors.toList()))
        .forEach((group, own) -> table.append(new Tally(own).row(group)));
    return table + row("all");
  }

  private String row(String name) {
    return String.format(
        Locale.ROOT,
        "| %s | %,d | %.1f%% | %.1f%% | %.1f%% | %.1f |%n",
        name,
        size(),
        100 * warnedShare(),
        100 * coverage(1),
        100 * coverage(2),
        unwarned().stream().mapToDouble(Entry::sigmas).max().orElse(0));
  }
}
