package groundwalk.io;

import groundwalk.core.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Labels with coefficients as JSON, or as Python prints a list of pairs, a dictionary or a
 * SparsePauliOp. One small parser reads both, since no JSON library takes tuples or {@code 1j}.
 */
final class PauliLiteral {
  static final int MAX_DEPTH = 16;

  /** The calls that leave their argument's value alone. */
  private static final Pattern WRAPPER =
      Pattern.compile(
          "((np|numpy)\\.)?((float|complex|int)\\d*|str_|array)|SparsePauliOp(\\.from(_sparse)?_list)?|PauliList");

  private static final Pattern SURE_LABEL = Pattern.compile("[IXYZ]++|(?:[IXYZ]_?\\d++ ?)++");

  /**
   * A word or a quoted text, or else a bracket's items. A dictionary's keys and values alternate.
   *
   * @param opener the bracket or the quote; a space for a word
   */
  private record Node(int line, char opener, String text, List<Node> items) {
    boolean isEmptyText() {
      return text.isEmpty() && (opener == '"' || opener == '\'');
    }

    List<String> keys() {
      return opener == '{' && items.size() % 2 == 0
          ? everySecond(items, 0).stream().map(Node::text).toList()
          : List.of();
    }

    Node value(int key) {
      return items.get(2 * key + 1);
    }

    /** Whether it is a dictionary whose keys are names, and not labels. */
    boolean isObject() {
      return !keys().isEmpty()
          && (keys().stream()
                  .noneMatch(
                      key ->
                          SURE_LABEL.matcher(key.toUpperCase(Locale.ROOT)).matches()
                              || Coefficient.parse(key).isPresent())
              || everySecond(items, 1).stream().anyMatch(Node::holdsLabels));
    }

    boolean holdsLabels() {
      return TermFields.fit(keys())
          || (opener == '{' ? keys().stream() : items.stream().map(Node::text))
              .anyMatch(SURE_LABEL.asMatchPredicate())
          || items.stream().anyMatch(Node::holdsLabels);
    }

    String words() {
      return items.isEmpty()
          ? text
          : items.stream().map(Node::words).collect(Collectors.joining(" "));
    }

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
  private boolean finishedAnOperator;

  private PauliLiteral(String text, int start, Terms terms) {
    this.text = text;
    this.terms = terms;
    at = start;
    line = 1 + (int) text.chars().limit(start).filter(letter -> letter == '\n').count();
  }

  static void read(String text, int start, Terms terms) {
    PauliLiteral reader = new PauliLiteral(text, start, terms);
    reader.interpret(new Node(reader.line, '(', "", reader.items('\0', 0)));
    terms.noteRounding(
        text,
        "SparsePauliOp\\(\\[",
        8,
        "A printed SparsePauliOp has eight decimals; print H.to_list()");
  }

  private List<Node> items(char closer, int depth) {
    if (depth > MAX_DEPTH) {
      throw terms.source.refusal(
          line, "brackets nest more than " + MAX_DEPTH + " deep; give a flat list of pairs");
    }
    List<Node> items = new ArrayList<>(2);
    String call = "";
    while (at < text.length()) {
      char next = text.charAt(at);
      if (next == closer) {
        at++;
        return items;
      } else if ("[({".indexOf(next) >= 0) {
        at++;
        Node group = new Node(line, next, "", items("])}".charAt("[({".indexOf(next)), depth + 1));
        items.add(call.endsWith("str_") && group.items.size() == 1 ? group.items.get(0) : group);
        call = "";
      } else if ("])}".indexOf(next) >= 0) {
        throw terms.source.refusal(line, "a " + next + " closes nothing; check the brackets");
      } else if (next == '"' || next == '\'') {
        at++;
        items.add(until(next, next + "\n"));
        if (at == text.length() || text.charAt(at++) != next) {
          throw terms.source.refusal(line, "a quote is never closed; close it on its line");
        }
      } else if (Character.isWhitespace(next) || next == ',' || next == ':' || next == '=') {
        line += text.charAt(at++) == '\n' ? 1 : 0;
      } else {
        Node word = until(' ', "[](){},:='\"\n");
        // The name of a call, such as np.complex128(..), or of an argument.
        boolean isName =
            at < text.length() && "(=".indexOf(text.charAt(at)) >= 0 && Character.isLetter(next);
        if (!isName && call.equals("num_qubits") && word.text.matches("\\d{1,4}")) {
          terms.widen(Integer.parseInt(word.text), line);
        } else if (!isName) {
          items.add(word);
        } else if (text.charAt(at) == '(' && !WRAPPER.matcher(word.text).matches()) {
          throw terms.source.refusal(
              line,
              "the function "
                  + BadInputException.quote(word.text)
                  + " is not evaluated; write its value");
        }
        call = isName ? word.text : "";
      }
    }
    if (closer != '\0') {
      throw terms.source.refusal(
          line, "a " + closer + " is missing; check the brackets, or copy the file again");
    }
    return items;
  }

  private Node until(char opener, String stops) {
    int start = at;
    while (at < text.length() && stops.indexOf(text.charAt(at)) < 0) {
      at += text.startsWith("\\\"", at) || text.startsWith("\\\\", at) ? 2 : 1;
    }
    return new Node(line, opener, text.substring(start, at).strip(), List.of());
  }

  private void interpret(Node node) {
    List<Node> items = node.items;
    if (items.isEmpty()) {
      throw terms.source.refusal(
          node.line,
          BadInputException.quote(node.text) + " is no pair of a Pauli label and a coefficient");
    }
    if (node.isObject()) {
      object(node);
    } else if (items.size() == 3
        && (items.get(0).isLabel() || items.get(0).isEmptyText())
        && "[(".indexOf(items.get(1).opener) >= 0) {
      terms.add(
          items.get(0).text,
          items.get(1).items.stream().map(Node::words).toList(),
          coefficient(items.get(2)),
          node.line);
    } else if (items.size() == 2
        && !items.get(0).items.isEmpty()
        && items.get(0).opener != '{'
        && items.get(0).items.stream().allMatch(Node::isLabel)) {
      zip(items.get(0).items, items.get(1).items, node);
    } else if (items.size() == 2 && items.get(1).isLabel()) {
      zip(List.of(items.get(1)), List.of(items.get(0)), node);
    } else if (items.get(0).isLabel() || items.get(0).isEmptyText()) {
      zip(everySecond(items, 0), everySecond(items, 1), node);
    } else {
      items.forEach(this::interpret);
    }
  }

  /** One term, or whatever holds the terms under one of its keys. */
  private void object(Node node) {
    List<String> keys = node.keys();
    TermFields fields = TermFields.fit(keys) ? TermFields.of(keys, terms.source, node.line) : null;
    if (fields != null && node.value(fields.label()).items.isEmpty()) {
      fields.add(
          terms, key -> node.value(key).words(), key -> coefficient(node.value(key)), node.line);
      return;
    }
    List<Integer> holders =
        IntStream.range(0, keys.size())
            .filter(key -> node.value(key).holdsLabels())
            .boxed()
            .toList();
    List<Integer> usual =
        Sheet.columns(keys, "(?i)hamiltonian|paulis|terms").stream()
            .filter(holders::contains)
            .toList();
    if (holders.size() > 1 && usual.size() == 1) {
      terms.note(
          "only the Pauli strings under "
              + BadInputException.quote(keys.get(usual.get(0)))
              + " were read");
      holders = usual;
    }
    if (holders.size() != 1 || finishedAnOperator) {
      throw terms.source.refusal(
          node.line,
          holders.isEmpty()
              ? "none of its keys, from "
                  + BadInputException.quote(keys.get(0))
                  + " on, holds Pauli terms; give pairs of a label and a coefficient"
              : "it holds several operators, one under "
                  + BadInputException.quote(keys.get(holders.get(holders.size() - 1)))
                  + "; save one in a file of its own");
    }
    heed(node, node.value(holders.get(0)));
    Node holder = node.value(holders.get(0));
    if (fields != null
        && holder.items.stream().allMatch(item -> item.items.isEmpty())
        && holder.opener != '{') {
      for (int column : fields.all()) {
        if (node.value(column).items.size() != holder.items.size()) {
          throw unpaired(node);
        }
      }
      for (int k = 0; k < holder.items.size(); k++) {
        int row = k;
        fields.add(
            terms,
            key -> node.value(key).items.get(row).words(),
            key -> coefficient(node.value(key).items.get(row)),
            holder.items.get(row).line);
      }
    } else {
      interpret(holder);
    }
    finishedAnOperator = true;
  }

  /** Takes the number of qubits from among the other keys, and notes what looks like a constant. */
  private void heed(Node node, Node holder) {
    List<String> keys = node.keys();
    for (int key = 0; key < keys.size(); key++) {
      Node value = node.value(key);
      if (keys.get(key).matches("(?i)n(um)?_?qubits") && value.text.matches("\\d{1,4}")) {
        terms.widen(Integer.parseInt(value.text), value.line);
      } else if (keys.get(key).matches("(?i).*(const|offset|shift|nuc|core|identity).*")
          && !value.words().matches("|null|None|-?0(\\.0*)?")
          && !value.equals(holder)) {
        terms.note(BadInputException.quote(keys.get(key)) + " is no term, and was not added");
      } else if (!value.holdsLabels()) {
        heed(value, holder);
      }
    }
  }

  private BadInputException unpaired(Node node) {
    return terms.source.refusal(
        node.line, "labels and coefficients do not pair up; give one coefficient for each label");
  }

  private static List<Node> everySecond(List<Node> items, int first) {
    return IntStream.iterate(first, k -> k < items.size(), k -> k + 2)
        .mapToObj(items::get)
        .toList();
  }

  private void zip(List<Node> labels, List<Node> coefficients, Node whole) {
    if (labels.size() != coefficients.size()
        || labels.stream().anyMatch(label -> label.text.isEmpty() && !label.isEmptyText())) {
      throw unpaired(whole);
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
    if (parts.size() == 2 && parts.get(0).text.matches("re(al)?")) {
      parts = List.of(parts.get(1));
    }
    if (parts.size() == 1) {
      return coefficient(parts.get(0));
    }
    if (parts.size() == 2) {
      return coefficient(parts.get(0)).plusImaginary(coefficient(parts.get(1)));
    }
    return terms.coefficient(node.text, node.line);
  }
}
