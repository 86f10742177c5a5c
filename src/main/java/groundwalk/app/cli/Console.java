package groundwalk.app.cli;

import groundwalk.app.report.Grid;
import groundwalk.core.Json;
import groundwalk.spark.store.Columns;
import java.io.PrintStream;
import java.util.List;

/**
 * Where a command speaks. With {@code --json}, standard output holds the rows and nothing else.
 *
 * @param terminal whether standard error is one
 */
record Console(PrintStream out, PrintStream err, boolean json, boolean terminal) {
  private static final int MOST_ROWS = 60;

  ProgressBar progressBar() {
    return new ProgressBar(err, terminal, json && !terminal);
  }

  void rows(List<? extends Record> rows, Grid readable) {
    if (json) {
      rows.forEach(this::json);
    } else if (!rows.isEmpty()) {
      out.print(readable.text(MOST_ROWS));
    }
    out.flush();
  }

  void json(Record row) {
    out.println(Json.of(Columns.asMap(row)));
  }

  void say(String line) {
    (json ? err : out).println(line);
  }

  void warn(String warning) {
    err.println("warning: " + warning);
  }
}
