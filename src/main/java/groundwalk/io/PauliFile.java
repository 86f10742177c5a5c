package groundwalk.io;

import groundwalk.core.Source;
import groundwalk.physics.operator.PauliString;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A sum of Pauli strings from a text file, in any of the forms that the manual lists.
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
    if (QubitOrderedTerms.read(text, terms)) {
      return terms.finish();
    }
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
}
