package groundwalk.bench;

import groundwalk.core.Numbers;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** What spreading a population buys and costs, and the steps of large optimisations. */
final class LargeJobs {
  private static final String SQUARE = "project --model heisenberg --lattice square --cells ";

  /** Per site, by Sandvik (2026). */
  private static final double EXACT_10 = -0.67155266;

  private static final double EXACT_16 = -0.6699766;

  /** The first stage of a default optimisation, without the trials of other boundaries. */
  static final String KAGOME =
      "optimise --model heisenberg --lattice kagome --cells 8x8 --ansatz pair --fermion-boundary ap --batch 5200 --chains 2 --burn-in 0 --time 1 --iterations ";

  private LargeJobs() {}

  static void islands(Rig rig, MarkdownTable table) {
    rig.submit(SQUARE + "10x10 --walkers 64 --time 1");
    String job = "project --burn-in 16 --state " + rig.lastFolder();
    table.header("populations", "bias per site", "over that of a whole population", "seconds");
    double whole = Double.NaN;
    for (String flags :
        List.of(
            "--walkers 512 --chains 32",
            "--walkers 512 --chains 32 --population-tasks 16",
            "--walkers 32 --chains 512")) {
      Outcome run = rig.submit(job + " --time 512 " + flags);
      Row plain = uncorrected(rig.lastFolder());
      double bias = plain.getDouble(0) / 100 - EXACT_10;
      whole = Double.isNaN(whole) ? bias : whole;
      table.row(
          "`" + flags + "`",
          Numbers.withError(bias, plain.getDouble(1) / 100),
          MarkdownTable.times(bias / whole),
          run.seconds());
    }
  }

  /** The energy's mean and error without a window. */
  private static Row uncorrected(Path folder) {
    SparkSession spark =
        SparkSession.builder()
            .master("local[1]")
            .config("spark.ui.enabled", false)
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.log.level", "ERROR")
            .getOrCreate();
    return spark
        .read()
        .parquet(folder.resolve("projection").toString())
        .where("series = 'window' and time = 0")
        .select("mean", "error")
        .first();
  }

  static void projection(Rig rig, MarkdownTable table) {
    String flags = "--walkers 65536 --population-tasks 8 --chains 1 --burn-in 128 --time 256";
    Outcome run = rig.submit(SQUARE + "16x16 " + flags);
    Outcome.Row row = run.first();
    String brief = "project --state " + rig.lastFolder() + " --burn-in 16 --time 32 ";
    double spread =
        new EventLog(
                rig, "--name spread", brief + "--walkers 16384 --population-tasks 2 --chains 1")
            .seconds("leg");
    double apart =
        new EventLog(rig, "--name apart", brief + "--walkers 8192 --chains 2").seconds("sampling");
    table.header(
        "flags",
        "energy per site",
        "off by, in errors",
        "kind",
        "warning",
        "seconds",
        "share of the exchanges");
    table.row(
        "`" + flags + "`",
        row.estimate(),
        Numbers.round((row.get("mean") - 256 * EXACT_16) / row.get("error"), 2),
        row.text("kind"),
        row.warned(),
        run.seconds(),
        Math.round(100 * (1 - apart / spread)) + "%");
  }

  static void steps(Rig rig, MarkdownTable table) {
    table.header(
        "state",
        "parameters",
        "samples",
        "seconds a step",
        "MB to the driver",
        "peak MB of the process");
    step(rig, table, "pair, kagome 8x8", 2596, 5200, KAGOME + 12);
    step(
        rig,
        table,
        "RBM, open Ising 10x10",
        100_000,
        1500,
        "optimise --model ising --lattice square --cells 10x10 --boundary open --field 3 --hidden-density 10 --chains 2 --burn-in 0 --time 1 --iterations 6");
  }

  private static void step(
      Rig rig, MarkdownTable table, String name, int parameters, int samples, String job) {
    EventLog log = new EventLog(rig, "--driver-memory 4g", job);
    EventLog.Round round = log.round("optimisation");
    table.row(
        name,
        parameters,
        samples,
        round.seconds(),
        round.toDriver() / 1e6,
        log.outcome.megabytes());
  }
}
