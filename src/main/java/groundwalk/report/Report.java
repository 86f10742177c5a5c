package groundwalk.report;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.spark.Folder;
import groundwalk.spark.Manifest;
import groundwalk.spark.Rows;
import groundwalk.spark.Table;
import groundwalk.spark.Tasks;
import groundwalk.study.Paper;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;

/** Draws report.html from a folder's stored tables, for whichever command wrote them. */
public final class Report {
  public static final String FILE = "report.html";

  static {
    System.setProperty("java.awt.headless", "true");
  }

  private final SparkSession spark;
  private final Folder folder;
  private final Page page;

  private Report(SparkSession spark, Folder folder, Page page) {
    this.spark = spark;
    this.folder = folder;
    this.page = page;
  }

  /**
   * Loads the fonts and the plotting library in the background. A failure will show again later.
   */
  public static void prepare() {
    var unused =
        Tasks.aside(
            () ->
                new Figure("", "x", "x", "y")
                    .add("x", Figure.Style.JOINED, 0, Stream.of(new Figure.Point(1, 1, 1)))
                    .svg());
  }

  /** Returns a warning if figures had to be left out. */
  public static Optional<String> write(SparkSession spark, Folder folder) {

    Manifest manifest = Manifest.open(folder);
    Page page = new Page(folder, "Groundwalk " + manifest.command());
    Report report = new Report(spark, folder, page);
    manifest.get("warnings").forEach(warning -> page.warning(warning.asText()));
    switch (manifest.command()) {
      case "gaps" -> report.gaps();
      case "draw", "check-start" -> report.theorem();
      case "reproduce" -> report.paper();
      default -> report.run();
    }
    page.element("h2", "To repeat this").element("pre", manifest.repetition());
    JsonNode versions = manifest.get("versions");
    page.element(
        "p",
        "Groundwalk %s, Spark %s, Java %s."
            .formatted(
                versions.path("groundwalk").asText(),
                versions.path("spark").asText(),
                versions.path("java").asText()));
    page.element(
        "p",
        "Method: Bravyi, Carleo, Gosset and Liu, A rapidly mixing Markov chain from any gapped quantum many-body system, Quantum 7 (2023).");
    return page.save();
  }

  private void run() {
    List<Row> estimates = Table.ESTIMATES.collect(spark, folder);
    Estimates.warnings(estimates).forEach(page::warning);
    page.table(Estimates.grid(estimates));
    if (estimates.isEmpty()) {
      return;
    }
    RunFigures figures = new RunFigures(estimates);
    page.section("Estimates", figures.estimates());
    page.section("Cost", figures.costs("", true));
    page.section(
        "Traces and autocorrelation",
        figures.dynamics(
            Table.BINS.read(spark, folder), Table.AUTOCORRELATION.read(spark, folder)));
  }

  private void gaps() {
    List<Row> gaps = Table.GAPS.collect(spark, folder);
    page.table(Grid.of(gaps, 8).compact());
    page.section("Gaps", StudyFigures.gaps(gaps));
  }

  private void theorem() {
    Row summary = Table.THEOREM.collect(spark, folder).get(0);
    page.table(Grid.of(List.of(summary), 6).transposed());
    long step = 1 + (long) (Math.sqrt(Rows.number(summary, "mean_flips")) / 3);
    Column rounded =
        functions.floor(functions.col("flips").divide(step)).multiply(step).as("flips");
    page.section(
        "Flips",
        List.of(
            StudyFigures.flipHistogram(
                Table.DRAWS.read(spark, folder).groupBy(rounded).count().collectAsList())));
  }

  private void paper() {
    page.table(Grid.of(Table.CLAIMS.collect(spark, folder), 6));
    List<Row> chains = new ArrayList<>(Table.ESTIMATES.collect(spark, folder.child(Paper.CTMC)));
    chains.addAll(Table.ESTIMATES.collect(spark, folder.child(Paper.METROPOLIS)));
    List<Row> noise = Table.ESTIMATES.collect(spark, folder.child(Paper.NOISE));
    Estimates.warnings(Stream.concat(chains.stream(), noise.stream()).toList())
        .forEach(page::warning);
    page.section("Gaps", StudyFigures.gaps(Table.GAPS.collect(spark, folder)));
    page.section(
        "The theorems",
        List.of(
            StudyFigures.distance(Table.DISTANCE.collect(spark, folder)),
            StudyFigures.flips(Table.FLIPS.collect(spark, folder))));
    page.section("Correlators", new RunFigures(chains).estimates());
    page.section("Cost in moves and in CPU time", new RunFigures(chains).costs("", true));
    page.section("Corrupted states", new RunFigures(noise).costs("noise-", false));
  }
}
