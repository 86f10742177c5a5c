package groundwalk.io;

import groundwalk.core.BadInputException;
import groundwalk.core.Source;
import groundwalk.core.Typography;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tomlj.Toml;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlTable;

/** TOML as editors and word processors save it. */
final class TomlFile {
  private static final int MAX_MEBIBYTES = 1;

  /** A quoted string, a comment, or any other character. */
  private static final Pattern PIECE =
      Pattern.compile(
          "(\"(?:[^\"\\\\\\n]|\\\\.)*+\"|'[^'\\n]*+'|[\"“”][^\"“”\\n]*+[\"“”]|['‘’][^'‘’\\n]*+['‘’])|#.*|.");

  private TomlFile() {}

  static TomlParseResult parse(Source source) {
    TomlParseResult toml;
    try {
      toml = Toml.parse(tidied(TextFile.asWritten(source, MAX_MEBIBYTES)));
    } catch (StackOverflowError e) {
      throw new BadInputException(
          source.name() + " nests too deeply; a value is one item or a list");
    }
    if (toml.hasErrors()) {
      TomlParseError error = toml.errors().get(0);
      throw source.refusal(
          error.position().line(), error.getMessage() + "; write key = value, with text in quotes");
    }
    return toml;
  }

  static int line(TomlTable table, String key) {
    return Objects.requireNonNull(table.inputPositionOf(List.of(key))).line();
  }

  /** Typeset quotes, signs and spaces become plain ones, but not within a quoted string. */
  private static String tidied(String text) {
    return PIECE
        .matcher(text)
        .replaceAll(
            match -> {
              String piece = match.group();
              int last = piece.length() - 1;
              return Matcher.quoteReplacement(
                  match.group(1) == null
                      ? Typography.plain(piece)
                      : Typography.plain(piece.substring(0, 1))
                          + piece.substring(1, last)
                          + Typography.plain(piece.substring(last)));
            });
  }
}
