package groundwalk.job.keys;

import groundwalk.core.Typography;
import java.math.BigDecimal;
import java.util.List;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The values through which a key is swept. Each is kept as written, since it names files and rows.
 */
public final class Scan {
  private static final int MOST_VALUES = 1000;
  private static final Pattern RANGE = Pattern.compile("(.+?)\\.\\.(.+?)(?::(.+))?");

  private Scan() {}

  /**
   * A number, a range such as 0..1:0.1, or a list of these; in rising order. Two whole numbers with
   * a comma are one decimal.
   */
  public static List<BigDecimal> values(Key key, String text) {
    String plain = Typography.plain(text).replace(" ", "");
    TreeSet<BigDecimal> values = new TreeSet<>();
    for (String item : plain.split(hasDecimalComma(plain) || plain.contains(";") ? ";" : ",", -1)) {
      Matcher range = RANGE.matcher(item);
      if (!range.matches()) {
        values.add(number(key, item));
        continue;
      }
      BigDecimal first = number(key, range.group(1));
      BigDecimal last = number(key, range.group(2));
      BigDecimal step = range.group(3) == null ? BigDecimal.ZERO : number(key, range.group(3));
      if (step.signum() <= 0
          || last.compareTo(first) < 0
          || last.subtract(first).doubleValue() / step.doubleValue() + values.size()
              >= MOST_VALUES) {
        throw Settings.refusal(
            key,
            item,
            "a rising range with its step, such as 0..1:0.1, of at most "
                + MOST_VALUES
                + " values");
      }
      Stream.iterate(first, value -> value.compareTo(last) <= 0, step::add).forEach(values::add);
    }
    return values.stream().map(BigDecimal::stripTrailingZeros).toList();
  }

  public static boolean hasDecimalComma(String text) {
    return text.strip().matches("[+-]?\\d+,\\d+([eE][+-]?\\d+)?");
  }

  private static BigDecimal number(Key key, String text) {
    return Settings.decimal(key, text, "a number, a list, or a range such as 0..1:0.1");
  }
}
