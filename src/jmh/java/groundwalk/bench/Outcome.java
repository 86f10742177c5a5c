package groundwalk.bench;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.core.Json;
import groundwalk.core.Numbers;
import java.util.List;

/**
 * What a process printed, and what it took from launch to exit.
 *
 * @param cpuSeconds of all its threads and children; NaN except on Linux
 * @param megabytes its peak resident memory; zero except on Linux
 */
record Outcome(String output, double seconds, double cpuSeconds, double megabytes) {
  /** One line of JSON. */
  record Row(JsonNode json) {
    /** NaN if it is missing, which a table then shows as a dash. */
    double get(String column) {
      return json.path(column).asDouble(Double.NaN);
    }

    String text(String column) {
      return json.path(column).asText("");
    }

    double movesPerSecond() {
      return get("moves") / get("cpu_seconds");
    }

    /** The independent samples that would give the same error, for each CPU second. */
    double efficiency() {
      return get("variance") / Math.pow(get("error"), 2) / get("cpu_seconds");
    }

    /** An energy is given per site. */
    String estimate() {
      return Double.isNaN(get("per_site"))
          ? Numbers.withError(get("mean"), get("error"))
          : Numbers.withError(get("per_site"), get("error") / get("sites"));
    }

    /** For a table. The text itself is printed, since it is too long for a cell. */
    String warned() {
      if (text("warning").isEmpty()) {
        return "no";
      }
      System.err.println("warning: " + text("warning"));
      return "yes";
    }
  }

  List<Row> rows() {
    return output.lines().flatMap(line -> Json.parse(line).stream()).map(Row::new).toList();
  }

  Row first() {
    return rows().get(0);
  }
}
