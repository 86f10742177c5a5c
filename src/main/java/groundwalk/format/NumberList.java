package groundwalk.format;

import groundwalk.core.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * Real numbers from a text: separated by white space, semicolons or commas, under a title or not.
 */
public final class NumberList {
  public static final int MAX_MEBIBYTES = 1;

  private NumberList() {}

  public static double[] read(Source source) {
    DoubleStream.Builder numbers = DoubleStream.builder();
    boolean started = false;
    int number = 0;
    for (String line :
        TextFile.decode(source.name(), source.bytes(MAX_MEBIBYTES)).split("\n", -1)) {
      number++;
      List<String> words = words(line.replaceAll("#.*", ""));
      if (started || words.stream().noneMatch(word -> word.matches("(?i)(?!nan|inf)\\p{L}.*"))) {
        int at = number;
        started |= !words.isEmpty();
        words.forEach(
            word ->
                numbers.add(
                    real(word)
                        .orElseThrow(
                            () ->
                                source.refusal(
                                    at,
                                    BadInputException.quote(word)
                                        + " is not a finite real number"))));
      }
      if (line.matches("[^.]*\\d,\\d[^.]*") && started) {
        throw source.refusal(
            number,
            "a comma here could be a decimal mark; write numbers with a point, as in 1.0,2.0");
      }
    }
    return numbers.build().toArray();
  }

  /** Nothing unless the whole text is a list of numbers. */
  public static Optional<double[]> parse(String text) {
    List<Optional<Double>> values =
        words(TextFile.plain(text)).stream().map(NumberList::real).toList();
    return values.stream().allMatch(Optional::isPresent)
        ? Optional.of(values.stream().mapToDouble(Optional::orElseThrow).toArray())
        : Optional.empty();
  }

  private static List<String> words(String text) {
    return Arrays.stream(text.split("[\\s,;\"\\[\\]()]++"))
        .filter(word -> !word.isEmpty())
        .toList();
  }

  private static Optional<Double> real(String word) {
    return Coefficient.parse(word).filter(value -> value.im() == 0).map(Coefficient::re);
  }
}
