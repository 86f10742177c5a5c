package groundwalk.io;

import groundwalk.core.BadInputException;
import groundwalk.core.ComplexArray;
import groundwalk.core.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Amplitudes as numpy.savetxt writes them: one row, one column, or columns of real and imaginary
 * parts.
 */
final class VectorText {
  private static final String REAL = "(?i)re(al)?|amplitudes?|psi";
  private static final String IMAGINARY = "(?i)im(g|ag(inary)?)?";
  private static final String NO_STATE =
      "; give a .npy, .npz or .mpack file, or amplitudes from numpy.savetxt";

  private VectorText() {}

  static Tensor read(Source source) {
    String text = TextFile.read(source, StateFile.MAX_PARAMETER_MEBIBYTES);
    if (text.matches("(?is)[#\\s]*+log[_ ]?(psi|state|wf|wave|amp).*")) {
      throw source.refusal("it holds logs; save them with numpy.savez, under the name log_psi");
    }
    List<Sheet.Row> rows =
        Sheet.of(source, text, names -> names.size() > 1 && Sheet.columns(names, REAL).size() == 1)
            .map(sheet -> named(source, sheet))
            .orElseGet(() -> unnamed(source, text));
    int width = rows.isEmpty() ? 0 : rows.get(0).fields().size();
    if (rows.size() == 1) {
      int line = rows.get(0).line();
      rows =
          rows.get(0).fields().stream().map(field -> new Sheet.Row(line, List.of(field))).toList();
      width = 1;
    }
    if (width < 1 || width > 2) {
      throw source.refusal(
          (width == 0 ? "it holds no numbers" : "it has " + width + " columns") + NO_STATE);
    }
    ComplexArray values = ComplexArray.zeros(rows.size(), true);
    for (int k = 0; k < rows.size(); k++) {
      Sheet.Row row = rows.get(k);
      if (row.fields().size() != width) {
        throw source.refusal(
            row.line(),
            "it has other columns than the first row; give one amplitude on each line, or re and im on all");
      }
      Coefficient value =
          row.fields().stream()
              .map(
                  field ->
                      Coefficient.parse(field)
                          .filter(
                              number ->
                                  (row.fields().size() == 1 || number.im() == 0)
                                      && !field.matches(Terms.IN_BRACKETS + "|0\\d+"))
                          .orElseThrow(
                              () ->
                                  source.refusal(
                                      row.line(),
                                      BadInputException.quote(field)
                                          + " is no amplitude"
                                          + NO_STATE)))
              .reduce(Coefficient::plusImaginary)
              .orElseThrow();
      values.set(k, value.re(), value.im());
    }
    if (width == 2 && rows.size() > 2 && counts(values.re)) {
      throw source.refusal(
          "its first column could be an index and not a real part; remove it, or name the columns in a header, as in index re im");
    }
    return new Tensor(
        List.of(rows.size()),
        IntStream.range(0, rows.size()).allMatch(k -> values.im(k) == 0)
            ? new ComplexArray(values.re, null)
            : values);
  }

  /** Whether they are whole numbers that only rise or only fall. */
  private static boolean counts(double[] numbers) {
    return IntStream.range(1, numbers.length)
        .allMatch(
            k ->
                numbers[k] == Math.rint(numbers[k])
                    && (numbers[k] - numbers[k - 1]) * (numbers[1] - numbers[0]) > 0);
  }

  private static List<Sheet.Row> named(Source source, Sheet sheet) {
    List<Integer> columns =
        Stream.of(REAL, IMAGINARY)
            .flatMap(name -> Sheet.columns(sheet.names(), name).stream())
            .toList();
    for (int column = 0; column < sheet.names().size(); column++) {
      for (int k = 0; k < sheet.rows().size() && !columns.contains(column); k++) {
        String field = sheet.rows().get(k).fields().get(column);
        double index = Coefficient.parse(field).map(Coefficient::re).orElse(-1.0);
        if (!field.isEmpty() && index != k && index != k + 1) {
          throw source.refusal(
              sheet.rows().get(k).line(),
              "the column "
                  + BadInputException.quote(sheet.names().get(column))
                  + " is neither a part of the amplitude nor the row's number; save columns re and im, in the order of the basis");
        }
      }
    }
    return sheet.only(columns);
  }

  private static List<Sheet.Row> unnamed(Source source, String text) {
    List<Sheet.Row> rows = new ArrayList<>();
    int number = 0;
    for (String whole : text.split("\n", -1)) {
      String line = TextFile.withoutComment(whole);
      number++;
      List<String> fields =
          Stream.of(line.split("[\\s,;\"\\[\\]]++")).filter(field -> !field.isEmpty()).toList();
      if (fields.isEmpty()
          || (rows.isEmpty()
              && fields.stream().noneMatch(field -> field.matches("[-+(.\\d].*"))
              && NumberList.isTitle(fields, false))) {
        continue;
      }
      if (line.matches("[^.]*\\d,\\d[^.]*")) {
        throw source.refusal(
            number, "a comma could be a decimal mark here; write numbers as in 1.0,-2.0");
      }
      rows.add(new Sheet.Row(number, fields));
    }
    return rows;
  }
}
