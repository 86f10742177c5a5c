package groundwalk.io;

import groundwalk.core.Source;
import groundwalk.physics.operator.PauliString;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A sum of Pauli strings from a text file, in any of the three forms.
 *
 * @param hasFullLabels whether labels have a letter for every qubit, which fixes the number of
 *     sites and makes the bit order matter
 * @param notes what the user should hear of how it was read
 */
public record PauliFile(
    Map<PauliString, Double> terms, int sites, boolean hasFullLabels, List<String> notes) {
  public static final int MAX_MEBIBYTES = 256;
  public static final int MAX_SITES = 1 << 16;

  /** What is quoted, or a spreadsheet's #VALUE!, is no comment. */
  private static final Pattern COMMENT =
      Pattern.compile(
          "(?m)(?<=[:,\\[{] ?)(\"[^\"\\n]*+\")|(?:#(?![A-Z/0]+[!?]|N/A)|//|^%)[^\\n]*+");

  private static final Pattern JSON = Pattern.compile("\\s*+(?:\\{|\\[\\s*+[\\[({\"'])");
  private static final Pattern LITERAL =
      Pattern.compile("(?m)^[ \\t]*+(?:\\w++ *+= *+)?(\\[|\\{|\\( *+['\"]|SparsePauliOp)");

  public static PauliFile read(Source source, BitOrder order) {
    return Foreign.explained(
        source, () -> read(TextFile.read(source, MAX_MEBIBYTES), new Terms(source, order)));
  }

  private static PauliFile read(String whole, Terms terms) {
    String text = COMMENT.matcher(whole).replaceAll("$1");
    Matcher literal = LITERAL.matcher(text);
    Optional<Sheet> sheet =
        Sheet.of(
            terms.source,
            whole,
            names ->
                names.stream().skip(2).anyMatch(name -> !name.isEmpty()) && TermFields.fit(names));
    if (!JSON.matcher(text).lookingAt() && sheet.isEmpty() && SumText.fits(text)) {
      SumText.read(text, terms);
    } else if (literal.find() && (sheet.isEmpty() || JSON.matcher(text).lookingAt())) {
      PauliLiteral.read(text, literal.start(1), terms);
    } else if (sheet.isPresent()) {
      PauliTable.read(sheet.get(), terms);
    } else {
      PauliTable.read(text, terms);
    }
    return terms.finish();
  }

  /** The same operator with its sites numbered from the other end. */
  public Map<PauliString, Double> mirrored(int size) {
    return renumbered(site -> size - 1 - site);
  }

  /** Whether moving every site so leaves it the same. */
  public boolean isSymmetric(IntUnaryOperator image) {
    double largest = terms.values().stream().mapToDouble(Math::abs).max().orElse(0);
    return renumbered(image).entrySet().stream()
        .allMatch(
            term ->
                Math.abs(term.getValue() - terms.getOrDefault(term.getKey(), 0.0))
                    <= 1e-7 * largest);
  }

  private Map<PauliString, Double> renumbered(IntUnaryOperator image) {
    Map<PauliString, Double> moved = new LinkedHashMap<>();
    terms.forEach(
        (pauli, coefficient) -> {
          TreeMap<Integer, Character> factors = new TreeMap<>();
          for (int k = 0; k < pauli.weight(); k++) {
            factors.put(image.applyAsInt(pauli.site(k)), pauli.letters().charAt(k));
          }
          moved.put(new PauliString(factors), coefficient);
        });
    return moved;
  }
}
