package groundwalk.format;

import groundwalk.core.BadInputException;

/** Terms such as {@code (0.5+0j) [X0 Z1] +}, one or many on a line. */
final class OpenFermionText {
  private static final String PREFIX = "QubitOperator:";

  private OpenFermionText() {}

  static void read(String text, Terms terms) {
    int number = 0;
    int lastLine = 0;
    boolean expectsMore = false;
    for (String whole : text.split("\n", -1)) {
      number++;
      String line = whole.replace(PREFIX, "").strip();
      if (line.isEmpty() || (lastLine == 0 && isTitle(line))) {
        continue;
      }
      int at = 0;
      for (int open = line.indexOf('['); open >= 0; open = line.indexOf('[', at)) {
        int close = line.indexOf(']', open);
        if (close < 0) {
          throw terms.source.refusal(number, "a [ is never closed; is the file cut off?");
        }
        terms.add(
            line.substring(open + 1, close).strip(),
            coefficient(line.substring(at, open), number, terms),
            number);
        at = close + 1;
      }
      String rest = line.substring(at).strip();
      if (!rest.isEmpty() && !rest.equals("+")) {
        throw terms.source.refusal(
            number, BadInputException.quote(rest) + " belongs to no term; is the file cut off?");
      }
      expectsMore = rest.equals("+");
      lastLine = number;
    }
    if (expectsMore) {
      throw terms.source.refusal(
          lastLine, "the last term ends in +; is the file cut off? If not, remove the +");
    }
  }

  /** A first term that has lost its bracket must not pass for a title. */
  private static boolean isTitle(String line) {
    return line.indexOf('[') < 0 && line.indexOf(']') < 0 && !line.endsWith("+");
  }

  private static Coefficient coefficient(String before, int line, Terms terms) {
    String text = before.strip();
    text = (text.startsWith("+") ? text.substring(1) : text).strip();
    text = (text.endsWith("*") ? text.substring(0, text.length() - 1) : text).strip();
    return terms.coefficient(text.isEmpty() || text.equals("-") ? text + "1" : text, line);
  }
}
