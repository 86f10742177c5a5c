package groundwalk.core;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;

/** Numbers as people read them. */
public final class Numbers {
  private Numbers() {}

  /** At most this many significant digits, with an exponent only for extremes. */
  public static String round(double value, int digits) {
    if (!Double.isFinite(value)) {
      return "-";
    }
    BigDecimal rounded =
        BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
    double size = Math.abs(value);
    return size == 0 || (size >= 1e-4 && size < 1e5)
        ? rounded.toPlainString()
        : String.format(Locale.ROOT, "%." + (rounded.precision() - 1) + "e", rounded)
            .replaceAll("e\\+?(-?)0*", "e$1");
  }

  /**
   * The error sets the digits: -0.58985(3), or 4.60(3)e-15. An error that starts with 1 gets two.
   */
  public static String withError(double mean, double error) {
    if (Double.isNaN(mean)) {
      return "none";
    }
    if (!(error > 0) || !Double.isFinite(mean + error)) {
      return round(mean, 10) + (error == 0 ? "" : "(?)");
    }
    if (Math.max(Math.abs(mean), error) < 1e-5) {
      int exponent = (int) Math.floor(Math.log10(Math.max(Math.abs(mean), error)));
      return withError(
              BigDecimal.valueOf(mean).movePointLeft(exponent).doubleValue(),
              BigDecimal.valueOf(error).movePointLeft(exponent).doubleValue())
          + "e"
          + exponent;
    }
    int decimals = -(int) Math.floor(Math.log10(error / 1.95));
    decimals = Math.max(0, decimals);
    BigDecimal lastDigits =
        BigDecimal.valueOf(error).movePointRight(decimals).setScale(0, RoundingMode.HALF_UP);
    return BigDecimal.valueOf(mean).setScale(decimals, RoundingMode.HALF_UP).toPlainString()
        + "("
        + lastDigits.toPlainString()
        + ")";
  }

  public static double powerOfTwoAtMost(double value) {
    return Math.scalb(1.0, Math.getExponent(value));
  }
}
