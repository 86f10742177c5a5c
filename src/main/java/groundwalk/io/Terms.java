package groundwalk.io;

import groundwalk.core.BadInputException;
import groundwalk.core.Numbers;
import groundwalk.core.Source;
import groundwalk.physics.operator.PauliString;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Collects the terms that a reader finds, and checks them as a whole. */
final class Terms {
  static final int MAX_TERMS = 5_000_000;
  static final int MAX_SITES = PauliFile.MAX_SITES;

  static final String IN_BRACKETS = "\\([\\d.,]+\\)";
  static final String NO_NUMBER =
      " is not a finite number; write a coefficient such as -0.5 or (1+0j)";

  /** Of the largest coefficient: what rounding to single precision may leave, and sums in it. */
  private static final double ROUNDING = 1e-7;

  private static final double RESIDUE = 1e-5;

  private static final Pattern FACTOR = Pattern.compile("\\G[\\s*]*+([IXYZixyz])_?+(\\d{1,9}+)");
  private static final Pattern THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2},\\d{3}");

  final Source source;
  private final BitOrder order;
  private final Map<PauliString, Sum> sums = new LinkedHashMap<>();
  private final List<String> notes = new ArrayList<>();
  private int count;

  /** Where a lone I stands for the identity of any size. */
  private int identityLine;

  private int labelLength;
  private int span;
  private int spanLine;
  private boolean hasDecimalCommas;
  private @Nullable BadInputException ambiguousComma;

  private static final class Sum {
    double re;
    double im;
    int imaginaryLine;
    int count;
  }

  Terms(Source source, BitOrder order) {
    this.source = source;
    this.order = order;
  }

  static boolean isFullLabel(String text) {
    return !text.isEmpty() && text.chars().allMatch(letter -> "IXYZixyz".indexOf(letter) >= 0);
  }

  /** Takes a comma as the decimal mark; the caller knows that it separates no fields. */
  Coefficient coefficient(String text, int line) {
    if (text.startsWith("(") && text.matches(IN_BRACKETS)) {
      throw source.refusal(
          line,
          "brackets as in "
              + BadInputException.quote(text)
              + " can mean a minus sign; remove them");
    }
    if (THOUSANDS.matcher(text).matches()) {
      if (ambiguousComma == null) {
        ambiguousComma =
            source.refusal(
                line,
                "the comma in "
                    + BadInputException.quote(text)
                    + " could mark decimals or thousands; write a point");
      }
    } else {
      hasDecimalCommas |= text.contains(",");
    }
    return Coefficient.parse(text.replace(',', '.'))
        .orElseThrow(() -> source.refusal(line, BadInputException.quote(text) + NO_NUMBER));
  }

  /** Takes a label with a letter for every qubit, or factors such as X0 Z1. */
  void add(String label, Coefficient coefficient, int line) {
    if (++count > MAX_TERMS) {
      throw source.refusal(line, "there are more than " + MAX_TERMS + " terms, which is the limit");
    }
    identityLine = label.equals("I") ? line : identityLine;
    SortedMap<Integer, Character> factors =
        label.equals("I")
            ? new TreeMap<>()
            : isFullLabel(label) ? letters(label, line) : factors(label, line);
    PauliString pauli = new PauliString(factors);
    if (Math.max(pauli.span(), labelLength) > MAX_SITES) {
      throw source.refusal(
          line, "there are more than " + MAX_SITES + " qubits, which is the limit");
    }
    widen(Math.max(pauli.span(), label.equals("I") ? 1 : 0), line);
    Sum sum = sums.computeIfAbsent(pauli, key -> new Sum());
    sum.count++;
    sum.re += coefficient.re();
    sum.im += coefficient.im();
    sum.imaginaryLine = coefficient.im() == 0 ? sum.imaginaryLine : line;
  }

  /** Takes a letter for each of the listed sites. */
  void add(String letters, List<String> sites, Coefficient coefficient, int line) {
    if (letters.length() != sites.size()
        || !letters.matches("(?i)[IXYZ]*")
        || !sites.stream().allMatch(site -> site.matches("\\d{1,9}(\\.0)?"))) {
      throw source.refusal(
          line,
          "the letters "
              + BadInputException.quote(letters)
              + " and their qubits do not pair up; give one number for each letter, or remove the qubits if the label names them all");
    }
    add(
        IntStream.range(0, sites.size())
            .mapToObj(k -> letters.charAt(k) + sites.get(k).replace(".0", ""))
            .collect(Collectors.joining()),
        coefficient,
        line);
  }

  void widen(int sites, int line) {
    if (sites > span) {
      span = sites;
      spanLine = line;
    }
  }

  void note(String text) {
    notes.add(source.name() + ": " + text + ".");
  }

  /**
   * If the text shows the mark of a program that prints so many decimals, and some number needs
   * them all.
   */
  void noteRounding(String text, String mark, int decimals, String remedy) {
    if (Pattern.compile(mark).matcher(text).find()
        && Pattern.compile("\\.\\d{%d}[1-9](?!\\d)".formatted(decimals - 1)).matcher(text).find()
        && !Pattern.compile("\\.\\d{%d}".formatted(decimals + 1)).matcher(text).find()) {
      int exponent =
          Pattern.compile("\\de([+-]\\d\\d)")
              .matcher(text)
              .results()
              .mapToInt(power -> Integer.parseInt(power.group(1)))
              .max()
              .orElse(0);
      note(
          "its coefficients look rounded, which may shift its values by %s. %s"
              .formatted(Numbers.round(count * Math.pow(10, exponent - decimals) / 2, 1), remedy));
    }
  }

  private SortedMap<Integer, Character> letters(String label, int line) {
    if (labelLength != 0 && label.length() != labelLength) {
      throw source.refusal(
          line,
          "this label has %d letters and the first has %d; give every label a letter for each qubit"
              .formatted(label.length(), labelLength));
    }
    labelLength = label.length();
    TreeMap<Integer, Character> factors = new TreeMap<>();
    for (int k = 0; k < Math.min(labelLength, MAX_SITES); k++) {
      char letter = Character.toUpperCase(label.charAt(k));
      if (letter != 'I') {
        factors.put(order == BitOrder.BIG ? k : labelLength - 1 - k, letter);
      }
    }
    return factors;
  }

  private SortedMap<Integer, Character> factors(String label, int line) {
    TreeMap<Integer, Character> factors = new TreeMap<>();
    Matcher factor = FACTOR.matcher(label);
    int end = 0;
    while (factor.find()) {
      if (factors.put(
              Integer.valueOf(factor.group(2)), Character.toUpperCase(factor.group(1).charAt(0)))
          != null) {
        throw source.refusal(
            line,
            "a term names a qubit twice, number " + factor.group(2) + "; multiply the two out");
      }
      end = factor.end();
    }
    if (!label.substring(end).isBlank()) {
      throw source.refusal(
          line, BadInputException.quote(label) + " is no Pauli string; write XIZ or X0 Z2");
    }
    factors.values().removeIf(letter -> letter == 'I');
    return factors;
  }

  PauliFile finish() {
    if (ambiguousComma != null && !hasDecimalCommas) {
      throw ambiguousComma;
    }
    if (sums.isEmpty()) {
      throw source.refusal("it holds no Pauli terms; give lines such as 0.5 [X0 Z1] or XZ 0.5");
    }
    if (labelLength > 1 && identityLine > 0) {
      throw source.refusal(
          identityLine,
          "this label has 1 letter and others have "
              + labelLength
              + "; give every label a letter for each qubit");
    }
    if (labelLength != 0 && span > labelLength) {
      throw source.refusal(
          spanLine, "this term lies beyond the " + labelLength + " qubits of the other labels");
    }
    double largest =
        sums.values().stream().mapToDouble(sum -> Math.abs(sum.re)).max().orElseThrow();
    if (!(largest < 1e100) || (largest > 0 && largest < 1e-100)) {
      throw source.refusal("its coefficients lie outside 1e-100 to 1e100; change their unit");
    }
    Map<PauliString, Double> real = new LinkedHashMap<>(2 * sums.size());
    sums.forEach(
        (pauli, sum) -> {
          if (Math.abs(sum.im) > RESIDUE * largest) {
            throw source.refusal(
                sum.imaginaryLine,
                "the operator is not Hermitian: a term has the imaginary coefficient %s; Pauli strings need real ones"
                    .formatted(Numbers.round(sum.im, 3)));
          }
          real.put(pauli, sum.re);
        });
    long repeated = sums.values().stream().filter(sum -> sum.count > 1).count();
    if (repeated > 1 && 2 * repeated >= sums.size()) {
      note(
          "%d of its %d strings stand more than once, and were added. If it holds several operators, keep one"
              .formatted(repeated, sums.size()));
    }
    double residue =
        sums.values().stream().mapToDouble(sum -> Math.abs(sum.im)).max().orElseThrow();
    if (residue > ROUNDING * largest) {
      note(
          "imaginary parts of up to %s were taken for rounding, and dropped"
              .formatted(Numbers.round(residue, 2)));
    }
    return new PauliFile(real, Math.max(span, labelLength), labelLength != 0, List.copyOf(notes));
  }
}
