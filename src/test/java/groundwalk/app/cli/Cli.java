package groundwalk.app.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import groundwalk.core.Json;
import groundwalk.support.Checks;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;

/** Runs commands in this JVM, on a Spark session that all tests share. */
public record Cli(int status, String out, String err) {
  public static SparkSession spark() {
    System.setProperty("spark.master", "local[2,2]");
    return new Platform(0).spark();
  }

  /** A string is split into words; a path, or an item of a list, stays one word. */
  public static String[] words(Object... parts) {
    return Arrays.stream(parts)
        .flatMap(
            part ->
                part instanceof String text
                    ? Arrays.stream(text.split(" ", -1))
                    : part instanceof List<?> list
                        ? list.stream().map(Object::toString)
                        : Stream.of(part.toString()))
        .toArray(String[]::new);
  }

  public static Cli run(Object... parts) {
    Platform.setLogging(false);
    spark();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status =
        Application.run(
            words(parts),
            new PrintStream(out, true, StandardCharsets.UTF_8),
            new PrintStream(err, true, StandardCharsets.UTF_8),
            System.currentTimeMillis());
    return new Cli(
        status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
  }

  public List<JsonNode> rows() {
    assertEquals(0, status, err);
    return out.lines().<JsonNode>map(line -> Json.parse(line).orElseThrow()).toList();
  }

  /** The rows without what depends on the machine's speed. */
  public List<JsonNode> numbers() {
    return rows().stream().<JsonNode>map(row -> ((ObjectNode) row).without("cpu_seconds")).toList();
  }

  public void assertRefused(String expected) {
    assertEquals(2, status, err);
    assertEquals("", out);
    assertEquals(1, err.lines().count(), err);
    assertTrue(err.contains(expected), err);
  }

  public static void assertAgrees(double expected, JsonNode row) {
    assertTrue(row.get("error").isNumber(), row.toString());
    Checks.assertAgrees(
        expected, row.get("mean").asDouble(), row.get("error").asDouble(), row.toString());
  }
}
