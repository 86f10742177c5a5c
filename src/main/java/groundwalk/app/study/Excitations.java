package groundwalk.app.study;

import groundwalk.app.catalogue.LowSectors;
import groundwalk.app.study.Findings.ExcitationRow;
import groundwalk.method.sampling.InputChecks;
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

  /** One level of a sector. */
  private record Level(EstimateRow row, double energy, double bias, String spin) {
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
          last.mean(),
          bias,
          Objects.requireNonNull(last.sector())
              .replaceFirst(".*(spin-flip \\w+).*", "$1")
              .replaceFirst(".*, ones", "ones"));
    }

    boolean isExact() {
      return !Double.isNaN(row.sectorGap());
    }

    /** With the next level of its sector, if that is known. */
    Stream<Level> andNext() {
      return Double.isFinite(row.sectorGap())
          ? Stream.of(this, new Level(row, energy + row.sectorGap(), bias, spin))
          : Stream.of(this);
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
        levels.stream()
            .flatMap(Level::andNext)
            .sorted(Comparator.comparingDouble(Level::energy))
            .toList();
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
    String notes = Objects.toString(ground.row.warning(), "");
    if (notes.contains(LowSectors.MAGNETISED)) {
      doubts.add(LowSectors.MAGNETISED + ", so these may be no gaps at all.");
    }
    if (notes.contains(LowSectors.FEW_MOMENTA)) {
      doubts.add(LowSectors.FEW_MOMENTA);
    }
    if (levels.stream()
        .anyMatch(
            each ->
                Objects.toString(each.row.warning(), "").contains(InputChecks.LOST_IN_ROUNDING))) {
      doubts.add(InputChecks.LOST_IN_ROUNDING);
    }
    if (hasSpin && !ground.spin.equals(levels.get(0).spin)) {
      doubts.add("The lowest level is no singlet, so these are the gaps above a magnetised state.");
    }
    if (levels.stream().anyMatch(each -> !each.row.converged() && !each.isExact())) {
      doubts.add("The energy of some sector has not converged; see its warning.");
    }
    if (level.spin.equals(ground.spin)
        && !ground.isExact()
        && (!hasSpin || mayHideALevel(levels, ground, level))) {
      doubts.add(
          "The gap within the ground state's parity may be smaller, since no second level of its own sector is seen. On a small system, --state exact finds that one.");
    }
    return doubts.isEmpty() ? null : String.join(" ", doubts);
  }

  /**
   * Whether the ground state's own sector may well hold a lower level than this one. It does if it
   * is a large part of all states, for want of a lattice, a momentum or a point group. And two
   * triplets can always be joined to its numbers, at about twice their gap.
   */
  private static boolean mayHideALevel(List<Level> levels, Level ground, Level level) {
    double twoTriplets =
        levels.stream()
            .filter(other -> !other.spin.equals(ground.spin))
            .mapToDouble(other -> 2 * other.energy - ground.energy)
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    return ground.row.cells() == null
        || !Objects.requireNonNull(ground.row.sector()).matches("momentum.*=.*")
        || level.energy > twoTriplets;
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
        level.energy - ground.energy,
        Math.hypot(statistical, bias),
        statistical,
        bias,
        level.row.sector(),
        ground.row.sector(),
        doubt);
  }
}
