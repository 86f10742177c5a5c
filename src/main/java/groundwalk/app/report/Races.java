package groundwalk.app.report;

import groundwalk.core.Numbers;
import groundwalk.job.Optimiser;
import groundwalk.spark.store.Rows.EstimateRow;
import groundwalk.spark.store.Rows.IterationRow;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which start and which symmetry sector won an optimisation's races, and how close the others came.
 */
public final class Races {
  /** One runner's turn, judged by its second half. */
  private record Turn(String phase, String name, double energy, double error, int steps) {
    boolean isOfASector() {
      return phase.equals("sector");
    }

    static Turn of(List<Optimiser.Iteration> steps) {
      List<Optimiser.Iteration> judged =
          steps.subList(steps.size() / 2, steps.size()).stream()
              .filter(step -> step.stepSize() > 0)
              .toList();
      Optimiser.Iteration first = steps.get(0);
      return new Turn(
          "" + first.phase(),
          first.phase() != null && first.phase().startsWith("start")
              ? "" + first.start()
              : Objects.toString(first.sector(), "none"),
          judged.stream().mapToDouble(Optimiser.Iteration::energy).average().orElse(Double.NaN),
          Math.sqrt(judged.stream().mapToDouble(step -> step.error() * step.error()).sum())
              / judged.size(),
          steps.size());
    }
  }

  private Races() {}

  /** The turns of one point, in their order. */
  private static List<Turn> turns(List<IterationRow> rows) {
    List<List<Optimiser.Iteration>> turns = new ArrayList<>();
    Optimiser.Iteration before = null;
    for (IterationRow row : rows) {
      Optimiser.Iteration step = row.step();
      if (before == null
          || !Objects.equals(before.phase(), step.phase())
          || !Objects.equals(before.start(), step.start())
          || !Objects.equals(before.sector(), step.sector())) {
        turns.add(new ArrayList<>());
      }
      turns.get(turns.size() - 1).add(step);
      before = step;
    }
    return turns.stream()
        .map(Turn::of)
        .filter(turn -> turn.phase.matches("start \\d+|sector"))
        .toList();
  }

  /** Each point's steps, if they name their starts. */
  private static Stream<List<IterationRow>> points(List<IterationRow> steps) {
    return RunFigures.distinct(steps, IterationRow::point).stream()
        .map(point -> RunFigures.where(steps, IterationRow::point, point))
        .filter(rows -> rows.get(0).step().start() != null);
  }

  /** A row for every turn. Takes what tells the points apart. */
  static Grid grid(List<IterationRow> steps, IntFunction<String> names) {
    return new Grid(
            List.of("model", "trial", "start or sector", "energy per site", "outcome"),
            points(steps)
                .flatMap(
                    rows -> {
                      int sites = rows.get(0).sites();
                      Optimiser.Iteration last = rows.get(rows.size() - 1).step();
                      return turns(rows).stream()
                          .map(
                              turn ->
                                  List.of(
                                      names.apply(rows.get(0).point()),
                                      turn.phase,
                                      turn.name,
                                      Numbers.withError(turn.energy / sites, turn.error / sites),
                                      turn.name.equals(last.start())
                                              || turn.name.equals(last.sector())
                                          ? "won"
                                          : ""));
                    })
                .toList())
        .compact();
  }

  /** A sentence for each point that raced anything. */
  public static List<String> outcomes(List<IterationRow> steps, IntFunction<String> names) {
    return points(steps)
        .filter(rows -> !turns(rows).isEmpty())
        .map(
            rows -> {
              Optimiser.Iteration last = rows.get(rows.size() - 1).step();
              List<Turn> turns = turns(rows);
              int sites = rows.get(0).sites();
              String name = names.apply(rows.get(0).point());
              return (name.isEmpty() ? "The" : "At " + name + " the")
                  + " state began as \""
                  + last.start()
                  + "\"."
                  + next(turns.stream().filter(turn -> !turn.isOfASector()), last.start(), sites)
                  + (last.sector() == null ? "" : " Its sector is " + last.sector() + ".")
                  + aboutSectors(turns, last.sector(), sites);
            })
        .toList();
  }

  /** The winner's rivals are those that a symmetry tells from it, not the stages on its own way. */
  private static String aboutSectors(List<Turn> turns, @Nullable String winner, int sites) {
    if (winner == null || turns.stream().noneMatch(Turn::isOfASector)) {
      return "";
    }
    Map<String, String> own = numbers(winner);
    String rival =
        next(
            turns.stream()
                .filter(Turn::isOfASector)
                .filter(turn -> turn.name.equals(winner) || contradicts(numbers(turn.name), own)),
            winner,
            sites);
    return rival
        + (rival.isEmpty() ? "" : " That difference is no gap.")
        + " The search takes only real eigenvalues; name any sector with --momentum and --character.";
  }

  /** From a sector's name, as in "momentum 2x0, Mx=-1". */
  private static Map<String, String> numbers(String sector) {
    return Stream.of(sector.split(", ", -1))
        .collect(
            Collectors.toMap(
                part -> part.split("[ =]", -1)[0], part -> part, (first, second) -> first));
  }

  private static boolean contradicts(Map<String, String> some, Map<String, String> others) {
    return some.entrySet().stream()
        .anyMatch(
            each -> !others.getOrDefault(each.getKey(), each.getValue()).equals(each.getValue()));
  }

  /** Compares the winner's last turn with the lowest of the others' last turns. */
  private static String next(Stream<Turn> turns, @Nullable String winner, int sites) {
    Map<String, Turn> latest = new LinkedHashMap<>();
    turns
        .filter(turn -> Double.isFinite(turn.energy))
        .forEachOrdered(turn -> latest.put(turn.name, turn));
    Turn won = latest.remove(winner);
    return won == null
        ? ""
        : latest.values().stream()
            .min(Comparator.comparingDouble(Turn::energy))
            .map(
                other ->
                    " The next was \"%s\", %s by %s per site after a turn of %d steps."
                        .formatted(
                            other.name,
                            other.energy < won.energy ? "even lower" : "higher",
                            Numbers.round(Math.abs(other.energy - won.energy) / sites, 2),
                            other.steps))
            .orElse("");
  }

  /** What tells each point from the others of its job. */
  public static IntFunction<String> names(List<EstimateRow> estimates) {
    boolean several =
        RunFigures.distinct(
                    estimates, row -> row.label().sites() + row.sweptCoupling() + row.sector())
                .size()
            > 1;
    List<String> names =
        estimates.stream()
            .map(
                row ->
                    Stream.of(
                            row.cells() == null ? row.label().sites() + " sites" : row.cells(),
                            row.sweptCoupling(),
                            Objects.toString(row.sector(), ""))
                        .filter(part -> !part.isEmpty())
                        .collect(Collectors.joining(", ")))
            .distinct()
            .toList();
    return point -> several && point < names.size() ? names.get(point) : "";
  }
}
