package groundwalk.app.study;

import groundwalk.physics.exact.Spectrum;
import groundwalk.spark.store.Table;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** The tables of the commands that study the paper, and of those that give gaps. */
public final class Findings {
  public static final Table<DrawRow> DRAWS = new Table<>("draws", DrawRow.class);
  public static final Table<TheoremRow> THEOREM = new Table<>("theorem", TheoremRow.class);
  public static final Table<GapRow> GAPS = new Table<>("gaps", GapRow.class);
  public static final Table<ExcitationRow> EXCITATIONS =
      new Table<>("excitations", ExcitationRow.class);
  public static final Table<DistanceRow> DISTANCE = new Table<>("distance", DistanceRow.class);
  public static final Table<FlipRow> FLIPS = new Table<>("flips", FlipRow.class);
  public static final Table<ClaimRow> CLAIMS = new Table<>("claims", ClaimRow.class);

  private Findings() {}

  public record DrawRow(long draw, @Nullable String bits, long flips, boolean declaredError) {}

  public record TheoremRow(
      int sites,
      String start,
      double epsilon,
      double gap,
      double logStartProbability,
      double time,
      long maxFlips,
      long draws,
      long errors,
      double meanFlips,
      double errorProbability,
      double lower,
      double upper,
      String goodStart)
      implements Serializable {}

  public record GapRow(
      Spectrum spectrum,
      double gapExponent,
      double exponent,
      double prefactor,
      @Nullable String cells,
      @Nullable String coupling,
      double couplingValue)
      implements Serializable {}

  public record ExcitationRow(
      int sites,
      @Nullable String cells,
      @Nullable String coupling,
      double couplingValue,
      String kind,
      double gap,
      double error,
      double statisticalError,
      double bias,
      @Nullable String sector,
      @Nullable String groundSector,
      @Nullable String warning)
      implements Serializable {}

  public record DistanceRow(int sites, String start, double time, double distance, double bound)
      implements Serializable {}

  public record FlipRow(int sites, double rate, double error, double lemma, double bound)
      implements Serializable {}

  public record ClaimRow(String claim, String verdict, String evidence) implements Serializable {}
}
