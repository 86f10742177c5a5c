package groundwalk.io;

import groundwalk.core.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Sums of products of numbers, Pauli factors and sums in brackets: what OpenFermion, PennyLane and
 * Cirq print, and what people type. A line break or a ] can stand for the + between two terms.
 */
final class SumText {
  private static final String DECIMAL = "(?:\\d++[.,]?+\\d*+|[.,]\\d++)(?:[eEdD][+-]?+\\d++)?+";

  /** A capital I is the identity, unless a string in square brackets follows. */
  private static final String UNIT = "\\*?(?:(?:im|[jJi])(?![\\w(])|I(?=[ *]*+\\[))";

  private static final Pattern NUMBER =
      Pattern.compile(
          "[+-]?+\\h*+%s(?:%s|\\h*+(?:\\+\\h*+(?=-))?[+-]\\h*+%1$s%2$s)?".formatted(DECIMAL, UNIT));
  private static final Pattern WRAPPED =
      Pattern.compile(
          "[+-]?+\\h*+(?:(?:np|numpy)\\.\\w++)?+\\([^()\\n]{1,200}+\\)(?<!\\*I\\)(?! ?\\[))");
  private static final String NAME = "(?:(?:qml|cirq)\\.)?+(?:Pauli)?+([IXYZ])(?:dentity)?+";
  private static final Pattern CALL =
      Pattern.compile(
          NAME
              + "\\((?:wires=)?+((?:q|cirq\\.\\w{4}Qubit)?+\\([\\d, ]++\\)|\\[[\\d, ]*+]|\\d*+)\\)");
  private static final Pattern WORD =
      Pattern.compile("(?:[IXYZixyz]_?+\\d++)++|[IXYZixyz]++(?![\\w(])");
  private static final Pattern SQUARE = Pattern.compile("\\[([^\\]\\n]*+)]");
  private static final Pattern LEAD = Pattern.compile("\\s*+(?:\\w++ *+=(?!=))?");

  private static final String SYMBOLS = "[-+*@(). \\t\\d_eEjIXYZixyz]";
  private static final Pattern BRACKETED =
      Pattern.compile("(?m)\\[ *+(?:[XYZxyz]\\d|I\\d++]|\\d++\\^|] *+\\+?+ *+$)");
  private static final Pattern CALLED =
      Pattern.compile("(?<![\\w])" + NAME + "\\((?:[\\d'\"()\\[]|[a-z]\\w*+[.=()])");

  /**
   * A line of nothing but a sum's symbols, in which a sign follows a Pauli string and leads to
   * another or to the end.
   */
  private static final Pattern JOINED =
      Pattern.compile(
          "(?m)^(?:\\w++ *+=)?+(?="
              + SYMBOLS
              + "*+$)[^\\n]*?[IXYZxyz][_\\d]*+[ )]*+(?:[+@-][^\\nIXYZxyz]*+[IXYZxyz]|\\+ *+$|\\* *+[XYZxyz]_?\\d)");

  /** The label is null for a bare number. */
  private record Term(Coefficient coefficient, @Nullable String label, int line) {}

  private final String text;
  private final Terms terms;
  private final boolean bracketed;
  private final Matcher matcher;

  /** The numbers of Cirq's grid qubits, row by row. */
  private final TreeMap<Long, Integer> grid = new TreeMap<>();

  private int at;
  private int line = 1;

  /**
   * In a spreadsheet (1.5) is negative. PennyLane brackets every number, and starts lines with +.
   */
  private boolean bracketsMaySignify;

  private @Nullable String firstInBrackets;
  private int lineOfBrackets;

  private SumText(String whole, Terms terms) {
    text = whole.replace("QubitOperator:", "");
    this.terms = terms;
    bracketed = BRACKETED.matcher(text).find();
    matcher = CALL.matcher(text);
    while (!bracketed && matcher.find()) {
      if (isOnGrid(matcher)) {
        grid.put(place(matcher.group(2)), 0);
      }
    }
    int number = 0;
    for (Map.Entry<Long, Integer> qubit : grid.entrySet()) {
      qubit.setValue(number++);
    }
  }

  static boolean fits(String text) {
    return BRACKETED.matcher(text).find()
        || CALLED.matcher(text).find()
        || JOINED.matcher(text).find();
  }

  static void read(String text, Terms terms) {
    SumText reader = new SumText(text, terms);
    reader.skipTitles();
    reader.sum(
        0,
        term -> terms.add(Objects.requireNonNullElse(term.label, ""), term.coefficient, term.line));
    if (reader.at < reader.text.length()) {
      throw reader.stray();
    }
    if (reader.firstInBrackets != null && reader.bracketsMaySignify) {
      terms.coefficient(reader.firstInBrackets, reader.lineOfBrackets);
    }
    terms.noteRounding(
        text,
        "\\A(?![\\s\\S]*(?<![.\\d])\\d++(?:\\.\\d\\d?)?\\*[IXYZ])[\\s\\S]*?\\d\\.\\d{3}\\*[XYZ]\\(",
        3,
        "Cirq prints three decimals; print f'{H:.17g}'");
  }

  /** A first term that has lost a part must not pass for a title. */
  private void skipTitles() {
    for (int end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', at)) {
      String title = text.substring(at, end).strip();
      if (title.matches(".*[\\[\\]].*|.*\\+")
          || (!bracketed
              && title.matches(
                  "(.*[^\\p{L}])?((Pauli)?[IXYZ]_?[\\d(].*|[IXYZ]+)|[-+(.\\d].*|.*[=(]|"
                      + SYMBOLS
                      + "++"))) {
        break;
      }
      at = end + 1;
      line++;
    }
    skipSpace();
    take(LEAD);
  }

  private void sum(int depth, Consumer<Term> sink) {
    if (depth > PauliLiteral.MAX_DEPTH) {
      throw terms.source.refusal(
          line, "brackets nest more than " + PauliLiteral.MAX_DEPTH + " deep; multiply them out");
    }
    for (skipSpace(); !atEnd(); skipSpace()) {
      int start = at;
      List<Term> product = product(depth);
      int end = at;
      int last = line;
      boolean parted = text.charAt(at - 1) == ']' || skipSpace();
      if (depth == 0 && product.get(0).label == null && (bracketed || atEnd() || line > last)) {
        throw terms.source.refusal(
            last,
            BadInputException.quote(text.substring(start, end).replaceFirst("^\\+\\s*", ""))
                + " belongs to no term; give it a Pauli string, or write a constant as 2 * I");
      }
      if (!parted && !atEnd() && "+-".indexOf(next()) < 0) {
        throw stray();
      }
      product.forEach(sink);
    }
  }

  private List<Term> product(int depth) {
    double sign = 1;
    Coefficient number = number();
    for (; number == null && "+-".indexOf(next()) >= 0; number = number()) {
      char symbol = text.charAt(at++);
      int signLine = line;
      sign *= symbol == '-' ? -1 : 1;
      bracketsMaySignify |= skipSpace();
      if (atEnd()) {
        throw terms.source.refusal(
            signLine,
            "the last term ends in "
                + symbol
                + "; add the term that is missing, or remove the "
                + symbol);
      }
    }
    List<Term> product =
        times(
            List.of(new Term(new Coefficient(sign, 0), null, line)),
            number == null ? operand(depth) : List.of(new Term(number, null, line)));
    while (text.charAt(at - 1) != ']') {
      int end = at;
      int endLine = line;
      boolean broken = skipSpace();
      if (next() == '*' || next() == '@') {
        at++;
        skipSpace();
        number = number();
        product =
            times(product, number == null ? operand(depth) : List.of(new Term(number, null, line)));
      } else if (!broken
          && (next() == '['
              || Character.isLetter(next())
              || (next() == '(' && product.get(0).label == null))) {
        product = times(product, operand(depth));
      } else {
        at = end;
        line = endLine;
        break;
      }
    }
    return product;
  }

  private @Nullable Coefficient number() {
    if (sees(WRAPPED) && Coefficient.parse(matcher.group().replace(',', '.')).isPresent()) {
      String number = matcher.group().replaceFirst("^\\+\\s*", "");
      at = matcher.end();
      if (firstInBrackets == null && number.matches(Terms.IN_BRACKETS)) {
        firstInBrackets = number;
        lineOfBrackets = line;
      }
      return terms.coefficient(
          number.matches(Terms.IN_BRACKETS) ? number.substring(1, number.length() - 1) : number,
          line);
    }
    if (!take(NUMBER)) {
      return null;
    }
    bracketsMaySignify = true;
    return terms.coefficient(matcher.group().replaceFirst("^\\+\\s*", ""), line);
  }

  private List<Term> operand(int depth) {
    String label;
    if (take(SQUARE)) {
      label = matcher.group(1).strip();
    } else if (take(CALL)) {
      String wires = matcher.group(2).replaceAll("[^\\d,]", "");
      label =
          isOnGrid(matcher)
              ? matcher.group(1) + grid.get(place(wires))
              : matcher.group(1).equals("I") && !wires.matches("\\d+")
                  ? ""
                  : matcher.group(1) + wires;
      if (!label.matches("|.\\d+") || (!label.isEmpty() && grid.isEmpty() == isOnGrid(matcher))) {
        throw terms.source.refusal(
            line,
            BadInputException.quote(matcher.group())
                + " names no qubit like the others; number them all from 0");
      }
    } else if (take(WORD)) {
      label = matcher.group();
    } else if (next() == '(') {
      at++;
      List<Term> inner = new ArrayList<>();
      sum(depth + 1, inner::add);
      if (at++ == text.length() || inner.isEmpty()) {
        throw terms.source.refusal(line, "a ( is empty or never closed; check the brackets");
      }
      return inner;
    } else {
      throw stray();
    }
    return List.of(new Term(new Coefficient(1, 0), label, line));
  }

  private static boolean isOnGrid(MatchResult call) {
    return call.group(2).matches(".*\\(\\d{1,9}, *\\d{1,9}\\)");
  }

  private static long place(String pair) {
    String[] numbers = pair.replaceAll("[^\\d,]", "").split(",", -1);
    return (Long.parseLong(numbers[0]) << 32) + Long.parseLong(numbers[1]);
  }

  private List<Term> times(List<Term> left, List<Term> right) {
    if ((long) left.size() * right.size() > Terms.MAX_TERMS) {
      throw terms.source.refusal(
          line, "there are more than " + Terms.MAX_TERMS + " terms, which is the limit");
    }
    List<Term> product = new ArrayList<>(1);
    for (Term a : left) {
      for (Term b : right) {
        product.add(
            new Term(
                a.coefficient.times(b.coefficient),
                a.label == null ? b.label : b.label == null ? a.label : a.label + " " + b.label,
                b.line));
      }
    }
    return product;
  }

  private BadInputException stray() {
    String rest =
        text.substring(at, Math.min(text.length(), at + 200)).lines().findFirst().orElse("");
    int open = rest.indexOf('[');
    return terms.source.refusal(
        line,
        rest.isEmpty()
            ? "a product is unfinished; add its last factor"
            : open == 0
                ? "a [ is never closed; add the ] on its line"
                : CALLED.matcher(rest).lookingAt()
                    ? BadInputException.quote(rest)
                        + " names no qubit by its number; number them from 0"
                    : open > 0 && bracketed
                        ? BadInputException.quote(rest.substring(0, open).strip()) + Terms.NO_NUMBER
                        : BadInputException.quote(rest)
                            + " belongs to no term; write terms such as 0.5 * X0 Z1, with + between them");
  }

  private char next() {
    return at < text.length() ? text.charAt(at) : '\0';
  }

  private boolean atEnd() {
    return at == text.length() || next() == ')';
  }

  /** Returns whether it passed a line break. */
  private boolean skipSpace() {
    int before = line;
    while (Character.isWhitespace(next())) {
      line += text.charAt(at++) == '\n' ? 1 : 0;
    }
    return line > before;
  }

  private boolean sees(Pattern pattern) {
    return matcher.usePattern(pattern).region(at, text.length()).lookingAt();
  }

  private boolean take(Pattern pattern) {
    boolean seen = sees(pattern);
    at = seen ? matcher.end() : at;
    return seen;
  }
}
