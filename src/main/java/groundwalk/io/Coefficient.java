package groundwalk.io;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A complex number as Python, NumPy, MATLAB or Julia prints it. */
record Coefficient(double re, double im) {
  private static final String DECIMAL = "(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eEdD][+-]?+\\d++)?+";
  private static final String UNIT = "\\*?(?:im|[jJiI])";
  private static final Pattern COMPLEX =
      Pattern.compile(
          "([+-]?+"
              + DECIMAL
              + ")(?:("
              + UNIT
              + ")|(?:\\+(?=-))?([+-]"
              + DECIMAL
              + ")"
              + UNIT
              + ")?");
  private static final Pattern SPACED_SIGN = Pattern.compile("\\s*+([+-])\\s*+");
  private static final Pattern WRAPPED =
      Pattern.compile("([+-]?)(?:(?:np|numpy)\\.(?:float|complex|int)\\d*+)?\\(\\s*+([^()]*+)\\)");
  private static final int LONGEST = 200;

  /** Nothing for any other text, NaN and infinity included. */
  static Optional<Coefficient> parse(String text) {
    if (text.length() > LONGEST) {
      return Optional.empty();
    }
    String tight =
        text.indexOf(' ') < 0 ? text : SPACED_SIGN.matcher(text.strip()).replaceAll("$1");
    Matcher wrapped = WRAPPED.matcher(tight);
    if (wrapped.matches()) {
      int sign = wrapped.group(1).equals("-") ? -1 : 1;
      return parse(wrapped.group(2))
          .map(inner -> new Coefficient(sign * inner.re, sign * inner.im));
    }
    Matcher number = COMPLEX.matcher(tight);
    if (!number.matches()) {
      return Optional.empty();
    }
    double first = decimal(number.group(1));
    Coefficient value =
        number.group(2) != null
            ? new Coefficient(0, first)
            : new Coefficient(first, number.group(3) == null ? 0 : decimal(number.group(3)));
    return Double.isFinite(value.re + value.im) ? Optional.of(value) : Optional.empty();
  }

  private static double decimal(String text) {
    return Double.parseDouble(text.replace('d', 'e').replace('D', 'e'));
  }

  Coefficient times(Coefficient other) {
    return new Coefficient(re * other.re - im * other.im, re * other.im + im * other.re);
  }

  /** This plus i times the other. */
  Coefficient plusImaginary(Coefficient other) {
    return new Coefficient(re - other.im, im + other.re);
  }
}
