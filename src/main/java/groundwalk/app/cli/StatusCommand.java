package groundwalk.app.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import groundwalk.app.command.Calculations;
import groundwalk.app.report.Estimates;
import groundwalk.core.Json;
import groundwalk.core.Numbers;
import groundwalk.spark.engine.Runner;
import groundwalk.spark.store.Columns;
import groundwalk.spark.store.Location;
import groundwalk.spark.store.StoredRun;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.SparkSession;

final class StatusCommand extends Command {
  /** A live run may delete the checkpoint that is being read. */
  private static final int ATTEMPTS = 3;

  StatusCommand() {
    super("status", "Show the progress and the estimates so far of a live or dead run.", List.of());
    addArgument("DIR", "1", "The folder of a run.");
  }

  @Override
  int run(Platform platform, Console console) {
    Location folder = platform.folder(argument().orElseThrow());
    StoredRun.inspect(Calculations.ALL, folder);
    for (int attempt = 1; ; attempt++) {
      SparkSession spark = platform.spark();
      StoredRun run = StoredRun.inspect(Calculations.ALL, folder);
      List<String> warnings = new ArrayList<>();
      boolean mayRetry = attempt < ATTEMPTS && run.state().equals("running");
      try {
        Runner.Outcome outcome = Runner.inspect(spark, run, warnings::add);
        if (warnings.isEmpty() || !mayRetry) {
          warnings.forEach(console::warn);
          print(spark, run, outcome, console);
          return Application.OK;
        }
      } catch (Exception e) {
        if (!mayRetry) {
          throw e;
        }
      }
    }
  }

  private static void print(
      SparkSession spark, StoredRun run, Runner.Outcome outcome, Console console) {
    ObjectNode progress =
        Json.object().put("status", run.state()).put("progress", Math.min(1, outcome.fraction()));
    console.say(
        "Status: %s, with %.0f%% of the planned work %s."
            .formatted(
                progress.get("status").asText(),
                100 * outcome.fraction(),
                outcome.finished() ? "done" : "in a checkpoint"));
    Optional.of(run)
        .filter(unmeasured -> outcome.estimates().isEmpty())
        .flatMap(unmeasured -> Runner.latestStep(spark, unmeasured))
        .ifPresent(
            step -> {
              progress.put("iteration", step.iteration());
              console.say(
                  "The optimisation has reached step %d, at the energy %s."
                      .formatted(step.iteration(), Numbers.withError(step.energy(), step.error())));
            });
    if (!console.json()) {
      console.rows(outcome.estimates(), Estimates.grid(outcome.estimates()));
    } else if (outcome.estimates().isEmpty()) {
      console.out().println(progress);
    } else {
      outcome
          .estimates()
          .forEach(
              row ->
                  console
                      .out()
                      .println(
                          ((ObjectNode) Json.of(Columns.asMap(row))).<JsonNode>setAll(progress)));
    }
    if (outcome.behind()) {
      console.warn("these estimates are the stored ones, which hold more than any checkpoint");
    }
    Estimates.warnings(outcome.estimates()).forEach(console::warn);
  }
}
