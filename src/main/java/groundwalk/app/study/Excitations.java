package groundwalk.app.study;

import groundwalk.app.catalogue.LowSectors;
import groundwalk.app.study.Findings.ExcitationRow;
import groundwalk.spark.store.Rows.EstimateRow;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The singlet and triplet gaps, from the lowest level of each sector.
 *
 * <p>A gap is the difference of two upper bounds, each after the last Lanczos step. Let d be how
 * far such a bound lies above its extrapolation to zero variance. Both bounds are too high, so the
 * gap's systematic error is at most about the larger d.
 */
public final class Excitations {
  private Excitations() {}

  /** The lowest state of one sector. */
  private record Level(EstimateRow row, double bias, String spin) {
    /**
     * Takes the energy's rows of one point. Without an extrapolation, what the last step gained
     * stands for d.
     */
    static Level of(List<EstimateRow> rows) {
      List<EstimateRow> steps = rows.stream().filter(row -> row.lanczosStep() != null).toList();
      EstimateRow last = steps.get(steps.size() - 1);
      double gain =
          steps.stream()
              .mapToDouble(row -> row.mean() - last.mean())
              .filter(step -> step > 0)
              .min()
              .orElse(0);
      double bias =
          rows.stream()
              .mapToDouble(row -> row.projected().bias())
              .filter(Double::isFinite)
              .findAny()
              .orElse(gain);
      return new Level(
          last,
          bias,
          Objects.requireNonNull(last.sector())
              .replaceFirst(".*(spin-flip \\w+).*", "$1")
              .replaceFirst(".*, ones", "ones"));
    }
  }

  /** Two for each size and coupling, as far as their sectors were tried. */
  public static List<ExcitationRow> of(List<EstimateRow> estimates) {
    List<Level> all =
        grouped(
                estimates.stream().filter(row -> row.observable().equals("energy")),
                row -> row.label().point())
            .map(Level::of)
            .toList();
    return grouped(
            all.stream(),
            level ->
                level.row.label().sites()
                    + " "
                    + level.row.cells()
                    + " "
                    + level.row.sweptCoupling())
        .flatMap(Excitations::gaps)
        .toList();
  }

  private static <T> Stream<List<T>> grouped(Stream<T> all, Function<T, Object> key) {
    return all
        .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream();
  }

  /**
   * Where the number of ones is conserved, a model's first sector has the spin of a singlet.
   * Elsewhere the spin flip tells nothing of the total spin.
   */
  private static Stream<ExcitationRow> gaps(List<Level> levels) {
    List<Level> rising =
        levels.stream().sorted(Comparator.comparingDouble(level -> level.row.mean())).toList();
    Level ground = rising.get(0);
    String first = levels.get(0).spin;
    boolean hasSpin = Objects.requireNonNull(ground.row.sector()).contains("ones");
    return Stream.of(true, false)
        .flatMap(
            even ->
                rising.stream()
                    .skip(1)
                    .filter(level -> level.spin.equals(first) == even)
                    .limit(1)
                    .map(
                        level ->
                            gap(
                                ground,
                                level,
                                hasSpin ? (even ? "singlet" : "triplet") : (even ? "even" : "odd"),
                                doubt(levels, ground, level, hasSpin))));
  }

  private static @Nullable String doubt(
      List<Level> levels, Level ground, Level level, boolean hasSpin) {
    List<String> doubts = new ArrayList<>();
    if (Objects.toString(ground.row.warning(), "").contains(LowSectors.MAGNETISED)) {
      doubts.add(LowSectors.MAGNETISED + ", so these may be no gaps at all.");
    }
    if (hasSpin && !ground.spin.equals(levels.get(0).spin)) {
      doubts.add("The lowest level is no singlet, so these are the gaps above a magnetised state.");
    }
    if (levels.stream().anyMatch(each -> !each.row.converged())) {
      doubts.add("The energy of some sector has not converged; see its warning.");
    }
    // In a paramagnet two particles at rest have all the ground state's numbers.
    if (!hasSpin && level.spin.equals(ground.spin)) {
      doubts.add(
          "The gap within the ground state's parity may be smaller, since no second level of its own sector is seen. On a small system, gaps finds that one.");
    }
    return doubts.isEmpty() ? null : String.join(" ", doubts);
  }

  private static ExcitationRow gap(Level ground, Level level, String kind, @Nullable String doubt) {
    double statistical = Math.hypot(level.row.error(), ground.row.error());
    double bias = Math.max(level.bias, ground.bias);
    return new ExcitationRow(
        ground.row.label().sites(),
        ground.row.cells(),
        ground.row.coupling(),
        ground.row.couplingValue(),
        kind,
        level.row.mean() - ground.row.mean(),
        Math.hypot(statistical, bias),
        statistical,
        bias,
        level.row.sector(),
        ground.row.sector(),
        doubt);
  }
}
