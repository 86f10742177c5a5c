package groundwalk.calibration;

import groundwalk.method.Verdict;
import groundwalk.method.Warning;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Estimates against their true values, in groups. */
final class Tally {
  /**
   * One estimate. The warning that compares it with a known value does not count, nor does the note
   * that a state is approximate.
   */
  record Entry(String group, String job, double sigmas, boolean warned) {
    static Entry of(String group, String job, Verdict verdict, double truth, double rounding) {
      double miss = Math.max(0, Math.abs(verdict.mean() - truth) - rounding);
      return new Entry(
          group,
          job
              + " gave "
              + verdict.mean()
              + " +- "
              + verdict.error()
              + " for "
              + truth
              + " "
              + verdict.warning().orElse(""),
          miss == 0 ? 0 : miss / verdict.error(),
          verdict.warnings().stream()
              .map(Warning::kind)
              .anyMatch(
                  kind ->
                      kind == Warning.Kind.UNCONVERGED
                          || kind == Warning.Kind.STUCK
                          || kind == Warning.Kind.SUSPECT));
    }
  }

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

  /** Constants are left out, since they would flatter it. */
  double coverage() {
    return unwarned().stream()
        .filter(entry -> entry.sigmas != 0)
        .mapToInt(entry -> entry.sigmas <= 2 ? 1 : 0)
        .average()
        .orElse(Double.NaN);
  }

  List<String> silentlyWrong() {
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
        "| %s | %,d | %.1f%% | %.1f%% | %.1f |%n",
        name,
        size(),
        100 * warnedShare(),
        100 * coverage(),
        unwarned().stream().mapToDouble(Entry::sigmas).max().orElse(0));
  }
}
