package groundwalk.io;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/**
 * The two forms of a Pauli sum that always put qubit 0 first, whatever the job's bit order is:
 * CUDA-Q's print, and QuEST's file.
 */
final class QubitOrderedTerms {
  /** As in [0.5+0j] XI. */
  private static final Pattern CUDA_Q = Pattern.compile("\\[([^\\[\\]]++)(?<=j)]\\s*+([IXYZ]++)");

  /** A coefficient, and then 0 to 3 for I, X, Y or Z on each qubit. */
  private static final Pattern QUEST =
      Pattern.compile("([+-]?+[\\d.][\\d.eE+-]*+)((?:[ \\t]++[0-3])++)");

  private QubitOrderedTerms() {}

  /** Returns false, and reads nothing, if the text has neither form. */
  static boolean read(String text, Terms terms) {
    List<String> lines = text.lines().map(String::strip).toList();
    List<String> filled = lines.stream().filter(line -> !line.isEmpty()).toList();
    Pattern form =
        Stream.of(CUDA_Q, QUEST)
            .filter(own -> filled.stream().allMatch(own.asMatchPredicate()))
            .findAny()
            .orElse(null);
    // Rows of whole numbers are more likely bonds.
    if (form == null || filled.stream().allMatch(line -> line.matches("[\\d\\s]*+"))) {
      return false;
    }
    int qubits = 0;
    for (int line = 1; line <= lines.size(); line++) {
      Matcher term = form.matcher(lines.get(line - 1));
      if (term.matches()) {
        String letters = StringUtils.replaceChars(term.group(2), "0123 \t", "IXYZ");
        if (qubits != 0 && letters.length() != qubits) {
          throw terms.source.refusal(
              line,
              "this term has %d qubits and the first has %d; give every term all of them"
                  .formatted(letters.length(), qubits));
        }
        qubits = letters.length();
        terms.add(
            letters,
            IntStream.range(0, qubits).mapToObj(String::valueOf).toList(),
            terms.coefficient(term.group(1), line),
            line);
        terms.widen(qubits, line);
      }
    }
    if (form.equals(QUEST) && qubits == 2) {
      terms.note(
          "it was read as QuEST's form, with a coefficient and then 0 to 3 for I, X, Y or Z on each qubit. A list of bonds needs --bonds");
    }
    return true;
  }
}
