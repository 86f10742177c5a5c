package groundwalk.io;

import groundwalk.core.BadInputException;
import groundwalk.core.Names;
import groundwalk.core.Source;
import groundwalk.core.Typography;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlTable;

/** Reads a job file: flat TOML, whose values are what the flags would take, or lists of that. */
public final class JobFile {

  private JobFile() {}

  public static Settings read(Source source, List<Key> known) {
    return Foreign.explained(source, () -> parse(source, known));
  }

  private static Settings parse(Source source, List<Key> known) {
    String file = source.name();
    TomlParseResult toml = TomlFile.parse(source);
    Settings settings = Settings.NONE;
    for (Map.Entry<String, Object> entry : toml.entrySet()) {
      try {
        Key key = Names.parse(known, "key", entry.getKey());
        if (settings.has(key)) {
          throw new BadInputException(key + " is given twice; remove one");
        }
        settings = settings.with(key, beside(file, key, text(key, entry.getValue())));
      } catch (BadInputException e) {
        throw source.refusal(TomlFile.line(toml, entry.getKey()), Objects.toString(e.getMessage()));
      }
    }
    return settings;
  }

  private static String text(Key key, Object value) {
    if (key.kind() == Key.Kind.ASSIGNMENTS && value instanceof TomlTable table) {
      return table.entrySet().stream()
          .map(entry -> entry.getKey() + "=" + text(key, entry.getValue()))
          .collect(Collectors.joining(","));
    }
    if (key.kind() == Key.Kind.VECTORS
        && value instanceof TomlArray rows
        && !rows.isEmpty()
        && rows.get(0) instanceof TomlArray) {
      return rows.toJson().replaceAll("\\s", "");
    }
    List<Object> items = value instanceof TomlArray array ? array.toList() : List.of(value);
    // Coordinates come in pairs.
    if (key.kind() == Key.Kind.FILE) {
      items =
          items.stream()
              .flatMap(
                  item -> item instanceof TomlArray pair ? pair.toList().stream() : Stream.of(item))
              .toList();
    }
    if (items.stream().anyMatch(item -> item instanceof TomlTable || item instanceof TomlArray)) {
      throw new BadInputException(key + " is nested; give one value or a flat list");
    }
    // Semicolons, because [1, 5] must not read as 1,5 where one number is wanted.
    String separator = items.stream().allMatch(Number.class::isInstance) ? ";" : ",";
    return items.stream().map(Object::toString).collect(Collectors.joining(separator));
  }

  /** Input files are named relative to the job file, so that the job runs from any folder. */
  private static String beside(String file, Key key, String value) {
    String folder = file.substring(0, file.lastIndexOf('/') + 1);
    if (key.equals(Keys.OUT)) {
      return value;
    }
    if ((key.kind() != Key.Kind.FILE && key.kind() != Key.Kind.NAMES_OR_FILES)
        || value.equalsIgnoreCase("exact")
        || NumberList.parse(value).isPresent()) {
      return Typography.plain(value);
    }
    UnaryOperator<String> placed = name -> name.matches("/.*|\\w+:/.*") ? name : folder + name;
    return key.kind() == Key.Kind.NAMES_OR_FILES
        ? Arrays.stream(value.split(","))
            .map(String::strip)
            .map(name -> Key.isFile(name) ? placed.apply(name) : Typography.plain(name).strip())
            .collect(Collectors.joining(","))
        : placed.apply(value);
  }
}
