package groundwalk.io;

import groundwalk.core.BadInputException;
import groundwalk.core.Source;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * Which of a table's columns, or of a JSON object's keys, make up a term. The others are passed
 * over.
 *
 * @param imaginary -1 if there is none
 * @param sites empty if the label names its qubits itself
 */
record TermFields(int label, int real, int imaginary, List<Integer> sites) {
  static final String LABEL =
      "(?i)(pauli[ _-]?)?(label|string|str|word|term|op|operator|observable)s?|paulis?";
  static final String COEFFICIENT =
      "(?i)(coef\\w*[ _.-])?re(al)?([ _-]part)?|coef(f|ficient)?s?([ _]?[(\\[].*)?";
  private static final String LOOSELY = "(?i)c|h|w|weights?|values?|amplitude|strength";
  private static final String IMAGINARY = "(?i)(coef\\w*[ _.-])?im(ag|aginary)?([ _-]part)?";
  private static final String SITES =
      "(?i)(?!n_|num|n[qsw]|.*count)(.*(indices|targets|support|position|qubit|site|wire).*|q\\d|[ijkl])";

  static boolean fit(List<String> names) {
    return !Sheet.columns(names, LABEL).isEmpty() && !coefficients(names).isEmpty();
  }

  /** Beside a coefficient, a weight is the number of letters. */
  static List<Integer> coefficients(List<String> names) {
    List<Integer> strict = Sheet.columns(names, COEFFICIENT);
    return strict.isEmpty() ? Sheet.columns(names, LOOSELY) : strict;
  }

  static TermFields of(List<String> names, Source source, int line) {
    List<Integer> labels = Sheet.columns(names, LABEL);
    List<Integer> imaginary = Sheet.columns(names, IMAGINARY);
    Stream.concat(
            Stream.of(labels, coefficients(names), imaginary)
                .flatMap(found -> found.stream().skip(1)),
            Sheet.columns(names, "(?i)sign|phase|factor|scale").stream())
        .findFirst()
        .ifPresent(
            extra -> {
              throw source.refusal(
                  line,
                  "it is unclear what "
                      + BadInputException.quote(names.get(extra))
                      + " adds to a term; keep one label and one coefficient");
            });
    return new TermFields(
        labels.get(0),
        coefficients(names).get(0),
        imaginary.isEmpty() ? -1 : imaginary.get(0),
        Sheet.columns(names, SITES));
  }

  /** Takes the fields as texts and as numbers. */
  void add(Terms terms, IntFunction<String> text, IntFunction<Coefficient> number, int line) {
    Coefficient value =
        imaginary < 0
            ? number.apply(real)
            : number.apply(real).plusImaginary(number.apply(imaginary));
    String letters = text.apply(label);
    if (!sites.isEmpty() && !letters.matches(".*\\d")) {
      terms.add(
          letters,
          sites.stream()
              .flatMap(column -> Stream.of(text.apply(column).split("[\\s,;()\\[\\]]++")))
              .filter(site -> !site.isEmpty())
              .toList(),
          value,
          line);
    } else if (letters.isEmpty()) {
      throw terms.source.refusal(line, "a label is missing; write I for the identity");
    } else {
      terms.add(letters, value, line);
    }
  }

  List<Integer> all() {
    return Stream.concat(Stream.of(label, real, imaginary), sites.stream())
        .filter(field -> field >= 0)
        .toList();
  }
}
