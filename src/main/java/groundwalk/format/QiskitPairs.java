package groundwalk.format;

import groundwalk.core.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Labels with coefficients as JSON, or as Python prints a list of pairs, a dictionary or a
 * SparsePauliOp. One small parser reads both, since no JSON library takes tuples or {@code 1j}.
 */
final class QiskitPairs {
  static final int MAX_DEPTH = 16;

  /** The calls that leave their argument's value alone. */
  private static final Pattern WRAPPER =
      Pattern.compile(
          "((np|numpy)\\.)?((float|complex|int)\\d*|str_|array)|SparsePauliOp(\\.from_list)?|PauliList");

  /** A word or a quoted text, or else a bracket's items. */
  private record Node(int line, String text, List<Node> items) {
    boolean isLabel() {
      return items.isEmpty()
          && !text.isEmpty()
          && "IXYZixyz".indexOf(text.charAt(0)) >= 0
          && !text.matches("(?i)inf(inity)?|imag|im");
    }
  }

  private final String text;
  private final Terms terms;
  private int at;
  private int line;

  private QiskitPairs(String text, int start, Terms terms) {
    this.text = text;
    this.terms = terms;
    at = start;
    line = 1 + (int) text.chars().limit(start).filter(letter -> letter == '\n').count();
  }

  static void read(String text, int start, Terms terms) {
    QiskitPairs reader = new QiskitPairs(text, start, terms);
    reader.interpret(new Node(reader.line, "", reader.items('\0', 0)));
  }

  private List<Node> items(char closer, int depth) {
    if (depth > MAX_DEPTH) {
      throw terms.source.refusal(
          line, "brackets nest more than " + MAX_DEPTH + " deep; give a flat list of pairs");
    }
    List<Node> items = new ArrayList<>(2);
    while (at < text.length()) {
      char next = text.charAt(at);
      if (next == closer) {
        at++;
        return items;
      } else if ("[({".indexOf(next) >= 0) {
        at++;
        items.add(new Node(line, "", items("])}".charAt("[({".indexOf(next)), depth + 1)));
      } else if ("])}".indexOf(next) >= 0) {
        throw terms.source.refusal(line, "a " + next + " closes nothing; check the brackets");
      } else if (next == '"' || next == '\'') {
        at++;
        items.add(until(next + "\n"));
        if (at == text.length() || text.charAt(at++) != next) {
          throw terms.source.refusal(line, "a quote is never closed; is the file cut off?");
        }
      } else if (Character.isWhitespace(next) || next == ',' || next == ':' || next == '=') {
        line += text.charAt(at++) == '\n' ? 1 : 0;
      } else {
        Node word = until("[](){},:='\"\n");
        // The name of a call, such as np.complex128(..), or of an argument.
        boolean isName =
            at < text.length() && "(=".indexOf(text.charAt(at)) >= 0 && Character.isLetter(next);
        if (!isName) {
          items.add(word);
        } else if (text.charAt(at) == '(' && !WRAPPER.matcher(word.text).matches()) {
          throw terms.source.refusal(
              line,
              "the function "
                  + BadInputException.quote(word.text)
                  + " is not evaluated; write its value");
        }
      }
    }
    if (closer != '\0') {
      throw terms.source.refusal(line, "a " + closer + " is missing; is the file cut off?");
    }
    return items;
  }

  private Node until(String stops) {
    int start = at;
    while (at < text.length() && stops.indexOf(text.charAt(at)) < 0) {
      at++;
    }
    return new Node(line, text.substring(start, at).strip(), List.of());
  }

  private void interpret(Node node) {
    List<Node> items = node.items;
    if (items.isEmpty()) {
      throw terms.source.refusal(
          node.line,
          BadInputException.quote(node.text) + " is no pair of a Pauli label and a coefficient");
    }
    if (items.size() == 2
        && !items.get(0).items.isEmpty()
        && items.get(0).items.stream().allMatch(Node::isLabel)) {
      zip(items.get(0).items, items.get(1).items, node);
    } else if (items.size() == 2 && items.get(1).isLabel()) {
      zip(List.of(items.get(1)), List.of(items.get(0)), node);
    } else if (items.get(0).isLabel()) {
      zip(everySecond(items, 0), everySecond(items, 1), node);
    } else {
      items.forEach(this::interpret);
    }
  }

  private static List<Node> everySecond(List<Node> items, int first) {
    return IntStream.iterate(first, k -> k < items.size(), k -> k + 2)
        .mapToObj(items::get)
        .toList();
  }

  private void zip(List<Node> labels, List<Node> coefficients, Node whole) {
    if (labels.size() != coefficients.size()
        || labels.stream().anyMatch(label -> label.text.isEmpty())) {
      throw terms.source.refusal(
          whole.line,
          "labels and coefficients do not pair up; give one coefficient for each label");
    }
    for (int k = 0; k < labels.size(); k++) {
      terms.add(labels.get(k).text, coefficient(coefficients.get(k)), labels.get(k).line);
    }
  }

  /** JSON has no complex numbers, so they come as text, as [re, im], or as an object. */
  private Coefficient coefficient(Node node) {
    List<Node> parts = node.items;
    if (parts.size() == 4
        && parts.get(0).text.matches("re(al)?")
        && parts.get(2).text.matches("im(ag)?")) {
      parts = everySecond(parts, 1);
    } else if (parts.size() == 4
        && parts.get(2).text.matches("re(al)?")
        && parts.get(0).text.matches("im(ag)?")) {
      parts = List.of(parts.get(3), parts.get(1));
    }
    if (parts.size() == 1) {
      return coefficient(parts.get(0));
    }
    if (parts.size() == 2) {
      Coefficient re = coefficient(parts.get(0));
      Coefficient im = coefficient(parts.get(1));
      return new Coefficient(re.re() - im.im(), re.im() + im.re());
    }
    return terms.coefficient(node.text, node.line);
  }
}
