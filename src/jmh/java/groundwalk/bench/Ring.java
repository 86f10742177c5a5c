package groundwalk.bench;

import static groundwalk.bench.MarkdownTable.times;

import groundwalk.core.Numbers;
import java.util.List;

/** The Haldane-Shastry ring, against the C samplers and the closed forms. */
final class Ring {
  static final String PLAIN = " --variance-reduction off";
  private static final String THREE = " --observables zz:1,zz:5,zz:10";

  private Ring() {}

  /**
   * Roughly this many CPU seconds of the fixed-node chain, from the ordered state. It makes 0.31 L
   * jumps in a unit of time.
   */
  static String chains(int sites, int seconds) {
    double nanosPerJump = Math.min(500, 30 + sites);
    long time = Math.round(1e9 * seconds / (0.31 * sites * nanosPerJump) / 4);
    return "run --sites %s --chains 4 --time %s --start neel --burn-in %s"
        .formatted(sites, time, Math.max(50, time / 8));
  }

  static void jumps(Rig rig, MarkdownTable table) {
    table.header("L", "ns a jump", "jumps per CPU second", "baseline", "speed over the baseline");
    for (int sites : new int[] {56, 1024, 4096, 16384}) {
      String mode = sites > 1024 ? "floor" : "incremental";
      Rig.Comparison run = rig.compare(mode, sites, 2, chains(sites, 14) + PLAIN);
      double rate = run.job().movesPerSecond();
      table.row(sites, 1e9 / rate, rate, "`" + mode + "`", run.speedRatio());
    }
  }

  static void efficiency(Rig rig, MarkdownTable table) {
    table.header(
        "L",
        "the C sampler's efficiency",
        "the chain alone",
        "the chain with control variates",
        "`mh-local` with control variates");
    for (int sites : new int[] {56, 1024, 4096}) {
      Rig.Comparison plain = rig.compare("neighbour", sites, 6, chains(sites, 10) + PLAIN);
      double baseline = plain.baseline("ess_per_second");
      String metropolis =
          "run --sites %s --sampler mh-local --chains 4 --start neel --steps %s --burn-in 2e6"
              .formatted(sites, Math.round(2e10 / (300 + sites / 4.0)));
      table.row(
          sites,
          baseline,
          times(plain.job().efficiency() / baseline),
          times(rig.submit(chains(sites, 8)).first().efficiency() / baseline),
          times(rig.submit(metropolis).first().efficiency() / baseline));
    }
  }

  static void controlVariates(Rig rig, MarkdownTable table) {
    correlators(rig, table, chains(56, 3), chains(1024, 6));
  }

  static void large(Rig rig, MarkdownTable table) {
    correlators(rig, table, "run --sites 65536 --chains 2 --start neel --burn-in 200 --time 1000");
  }

  private static void correlators(Rig rig, MarkdownTable table, String... jobs) {
    table.header("L", "observable", "estimate", "closed form", "gain", "seconds of the run");
    for (String job : jobs) {
      Outcome run = rig.submit(job + THREE);
      for (Outcome.Row row : run.rows()) {
        table.row(
            (int) row.get("sites"),
            "`" + row.text("observable") + "`",
            row.estimate(),
            Numbers.round(row.get("exact"), 9),
            times(Math.pow(row.get("plain_error") / row.get("error"), 2)),
            run.seconds());
      }
    }
  }

  static void metropolis(Rig rig, MarkdownTable table) {
    table.header("sampler", "L", "steps per CPU second", "baseline", "speed over the baseline");
    for (String sampler : List.of("mh-h", "mh-local")) {
      boolean local = sampler.equals("mh-local");
      String mode = local ? "neighbour" : "exchange";
      for (int sites : new int[] {56, 1024}) {
        Rig.Comparison run =
            rig.compare(
                mode,
                sites,
                2,
                "run --sites %s --sampler %s --chains 4 --steps %s --start neel --burn-in 1e7"
                    .formatted(sites, sampler, local ? "5e7" : "2e8"));
        table.row(
            "`" + sampler + "`",
            sites,
            run.job().movesPerSecond(),
            "`" + mode + "`",
            run.speedRatio());
      }
    }
  }
}
