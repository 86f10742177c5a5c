package groundwalk.app.report;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.app.catalogue.LatticeKeys;
import groundwalk.app.command.Calculations;
import groundwalk.app.study.Excitations;
import groundwalk.app.study.Findings;
import groundwalk.app.study.Findings.GapRow;
import groundwalk.app.study.Findings.TheoremRow;
import groundwalk.app.study.Paper;
import groundwalk.core.Inputs;
import groundwalk.job.keys.Settings;
import groundwalk.physics.lattice.Lattice;
import groundwalk.spark.cluster.Tasks;
import groundwalk.spark.store.Location;
import groundwalk.spark.store.Manifest;
import groundwalk.spark.store.Rows.EstimateRow;
import groundwalk.spark.store.Rows.IterationRow;
import groundwalk.spark.store.Table;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;

/** Draws report.html from a folder's stored tables, for whichever command wrote them. */
public final class Report {
  public static final String FILE = "report.html";

  static {
    System.setProperty("java.awt.headless", "true");
  }

  private final SparkSession spark;
  private final Location folder;
  private final Page page;

  private Report(SparkSession spark, Location folder, Page page) {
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
                    .add("x", Figure.Style.JOINED, 0, Stream.of(new Figure.ParameterPoint(1, 1, 1)))
                    .svg());
  }

  /** Returns a warning if figures had to be left out. */
  public static Optional<String> write(SparkSession spark, Location folder) {

    Manifest manifest = Manifest.open(folder);
    Page page = new Page(folder, title(manifest));
    Report report = new Report(spark, folder, page);
    manifest.get("warnings").forEach(warning -> page.warning(warning.asText()));
    switch (manifest.command()) {
      case "gaps" -> report.gaps();
      case "draw", "check-start" -> report.theorem();
      case "reproduce" -> report.paper();
      case "excitations" -> report.excitations(manifest.is(Manifest.Status.FINISHED));
      default -> report.run(manifest.settings(), manifest.inputs());
    }
    page.element("h2", "To repeat this").element("pre", Calculations.repetition(manifest));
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

  /** As in: Groundwalk project: heisenberg, square lattice, 10x10 cells. */
  private static String title(Manifest manifest) {
    Map<String, String> job = manifest.settings().byName();
    String model =
        Stream.of(
                "model:%s",
                "hamiltonian:%s",
                "bonds:on %s",
                "lattice:%s lattice",
                "cells:%s cells",
                "rectangle:%s sites",
                "sites:%s sites",
                "j2:j2 = %s",
                "j3:j3 = %s",
                "couplings:%s",
                "delta:delta = %s",
                "field:field %s")
            .map(part -> part.split(":", -1))
            .filter(part -> job.containsKey(part[0]))
            .map(part -> part[1].formatted(job.get(part[0])))
            .collect(Collectors.joining(", "));
    boolean sized =
        Stream.of("cells", "rectangle", "sites").anyMatch(job::containsKey)
            || manifest.get("points").isEmpty();
    return "Groundwalk "
        + manifest.command()
        + (model.isEmpty() ? "" : ": " + model)
        + (sized ? "" : ", " + manifest.get("points").path(0).path("sites") + " sites");
  }

  private void run(Settings settings, Inputs inputs) {
    List<EstimateRow> estimates = Table.ESTIMATES.collect(spark, folder);
    Estimates.warnings(estimates).forEach(page::warning);
    Grid grid = Estimates.grid(estimates);
    page.table(grid);
    page.legend(grid.header(), Estimates::meaning);
    if (estimates.isEmpty()) {
      return;
    }
    List<IterationRow> steps = optimisation(estimates);
    RunFigures figures =
        new RunFigures(LanczosFigures.lastSteps(CouplingFigures.atLastValue(estimates)));
    page.section("Sweep", CouplingFigures.of(LanczosFigures.lastSteps(estimates)));
    if (estimates.get(0).coupling() != null) {
      page.element(
          "p",
          "The figures below are those at "
              + estimates.get(estimates.size() - 1).sweptCoupling()
              + ".");
    }
    if (LatticeKeys.areGiven(settings)) {
      page.section(
          "Lattice",
          List.of(
              LatticeFigures.lattice(
                  Collections.max(
                      LatticeKeys.lattices(settings, inputs),
                      Comparator.comparingInt(Lattice::sites)))));
    }
    page.section("Optimisation", OptimisationFigures.of(steps, Races.names(estimates)));
    if (Table.PROJECTION.in(folder).hasTable()) {
      page.section(
          "Projection",
          ProjectionFigures.ladders(estimates, Table.PROJECTION.collect(spark, folder)));
      page.section("Finite sizes", ProjectionFigures.sizes(CouplingFigures.atLastValue(estimates)));
    }
    page.section("Lanczos steps", LanczosFigures.of(CouplingFigures.atLastValue(estimates)));
    page.section("Estimates", figures.estimates());
    page.section("Entanglement and counting", figures.entanglement(settings));
    page.section("Cost", figures.costs("", true));
    page.section(
        "Traces and autocorrelation",
        figures.dynamics(
            Table.BINS.records(spark, folder), Table.AUTOCORRELATION.records(spark, folder)));
  }

  /** Tells of the optimisation's races and notes, and returns its steps. */
  private List<IterationRow> optimisation(List<EstimateRow> estimates) {
    List<IterationRow> steps =
        Table.ITERATIONS.in(folder).hasTable()
            ? Table.ITERATIONS.collect(spark, folder)
            : List.of();
    IntFunction<String> names = Races.names(estimates);
    steps.stream()
        .filter(row -> row.step().note() != null)
        .collect(
            Collectors.groupingBy(
                row -> "" + row.step().note(),
                LinkedHashMap::new,
                Collectors.mapping(row -> names.apply(row.point()), Collectors.joining("; "))))
        .forEach(
            (note, points) ->
                page.element("p", (points.isEmpty() ? "" : "At " + points + ": ") + note));
    List<String> outcomes = Races.outcomes(steps, names);
    if (!outcomes.isEmpty()) {
      page.element("h2", "Starts and sectors");
      outcomes.forEach(outcome -> page.element("p", outcome));
      page.table(Races.grid(steps, names));
    }
    return steps;
  }

  private void excitations(boolean finished) {
    List<EstimateRow> estimates = Table.ESTIMATES.collect(spark, folder);
    List<Findings.ExcitationRow> gaps = finished ? Excitations.of(estimates) : List.of();
    if (!finished) {
      page.warning(ExcitationFigures.UNFINISHED);
    }
    Stream.concat(ExcitationFigures.warnings(gaps).stream(), Estimates.warnings(estimates).stream())
        .forEach(page::warning);
    page.table(ExcitationFigures.grid(gaps));
    page.section("Gaps", gaps.isEmpty() ? List.of() : List.of(ExcitationFigures.of(gaps)));
    page.element("h2", "The lowest level of each sector").element("p", ExcitationFigures.CAVEAT);
    Grid grid = Estimates.grid(estimates);
    page.table(grid);
    page.legend(grid.header(), Estimates::meaning);
    optimisation(estimates);
  }

  private void gaps() {
    List<GapRow> gaps = Findings.GAPS.collect(spark, folder);
    page.table(Grid.of(gaps, 8).compact());
    String coupling = gaps.get(0).coupling();
    page.section(
        "Gaps", coupling == null ? StudyFigures.gaps(gaps) : CouplingFigures.gaps(gaps, coupling));
  }

  private void theorem() {
    TheoremRow summary = Findings.THEOREM.collect(spark, folder).get(0);
    page.table(Grid.of(List.of(summary), 6).transposed());
    long step = 1 + (long) (Math.sqrt(summary.meanFlips()) / 3);
    Column rounded =
        functions.floor(functions.col("flips").divide(step)).multiply(step).as("flips");
    page.section(
        "Flips",
        List.of(
            StudyFigures.flipHistogram(
                Findings.DRAWS.read(spark, folder).groupBy(rounded).count().collectAsList().stream()
                    .map(row -> new Figure.ParameterPoint(row.getLong(0), row.getLong(1), 0)))));
  }

  private void paper() {
    page.table(Grid.of(Findings.CLAIMS.collect(spark, folder), 6));
    List<EstimateRow> chains =
        new ArrayList<>(Table.ESTIMATES.collect(spark, folder.child(Paper.CTMC)));
    chains.addAll(Table.ESTIMATES.collect(spark, folder.child(Paper.METROPOLIS)));
    List<EstimateRow> noise = Table.ESTIMATES.collect(spark, folder.child(Paper.NOISE));
    Estimates.warnings(Stream.concat(chains.stream(), noise.stream()).toList())
        .forEach(page::warning);
    page.section("Gaps", StudyFigures.gaps(Findings.GAPS.collect(spark, folder)));
    page.section(
        "The theorems",
        List.of(
            StudyFigures.distance(Findings.DISTANCE.collect(spark, folder)),
            StudyFigures.flips(Findings.FLIPS.collect(spark, folder))));
    page.section("Correlators", new RunFigures(chains).estimates());
    page.section("Cost in moves and in CPU time", new RunFigures(chains).costs("", true));
    page.section("Corrupted states", new RunFigures(noise).costs("noise-", false));
  }
}
