package groundwalk.bench;

import static groundwalk.bench.Compare.print;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The real job against the C baseline, per CPU second. */
final class Speed {
  private static final String PLAIN = " --variance-reduction off --observables ";

  private Speed() {}

  /** About this many CPU seconds of the fixed-node chain, from the ordered state. */
  private static String chains(int sites, int seconds) {
    double time = 1e9 * seconds / (0.31 * sites * Math.min(500, 30 + sites)) / 4;
    return "run --sites %d --chains 4 --time %.0f --start neel --burn-in %.0f"
        .formatted(sites, time, Math.max(50, time / 8));
  }

  static void jumps(Rig rig) {
    print("sites", "jumps/s", "baseline", "its jumps/s", "ratio", "target");
    new TreeMap<>(Map.of(56, 3, 1024, 50, 4096, 2, 16384, 5))
        .forEach(
            (sites, target) -> {
              String mode = sites > 1024 ? "floor" : "incremental";
              Rig.Comparison run = rig.compare(mode, sites, 3, chains(sites, 20) + PLAIN + "zz:1");
              double baseline = run.baseline("moves_per_second");
              print(
                  sites,
                  run.job().movesPerSecond(),
                  mode,
                  baseline,
                  run.job().movesPerSecond() / baseline,
                  target);
            });
  }

  /** Both sides are scaled by the variance of zz:1, which makes them effective samples a second. */
  static void efficiency(Rig rig) {
    print(
        "sites",
        "neighbour /s",
        "plain ratio",
        "its target",
        "ratio",
        "target",
        "mh-local ratio",
        "gain zz:1",
        "gain zz:5",
        "gain zz:10");
    new TreeMap<>(Map.of(56, "1.3", 1024, "", 4096, "2"))
        .forEach(
            (sites, target) -> {
              Rig.Comparison plain =
                  rig.compare("neighbour", sites, 10, chains(sites, 15) + PLAIN + "zz:1");
              double baseline = plain.baseline("ess_per_second");
              JsonNode one = rig.submit(chains(sites, 8) + " --observables zz:1").rows().get(0);
              List<JsonNode> three =
                  rig.submit(chains(sites, 6) + " --observables zz:1,zz:5,zz:10").rows();
              JsonNode rival =
                  rig.submit(
                          "run --sites %d --sampler mh-local --chains 4 --start neel --steps %.0f --burn-in 2e6"
                              .formatted(sites, 2e10 / (300 + sites / 4.0)))
                      .rows()
                      .get(0);
              print(
                  sites,
                  baseline,
                  effectiveSamples(plain.job().rows().get(0)) / baseline,
                  target,
                  effectiveSamples(one) / baseline,
                  "1e5",
                  effectiveSamples(rival) / baseline,
                  gain(one),
                  gain(three.get(1)),
                  gain(three.get(2)));
            });
  }

  private static double effectiveSamples(JsonNode row) {
    return row.get("variance").asDouble()
        / Math.pow(row.get("error").asDouble(), 2)
        / row.get("cpu_seconds").asDouble();
  }

  static double gain(JsonNode row) {
    return Math.pow(row.get("plain_error").asDouble() / row.get("error").asDouble(), 2);
  }

  static void variants(Rig rig) {
    print(
        "sites",
        "zz:1 jumps/s",
        "AVX2 share",
        "scalar share",
        "zz:all cost",
        "in wall time",
        "target");
    for (int sites : new int[] {56, 1024}) {
      String job = chains(sites, 6) + PLAIN;
      Rig.Result one = rig.submit(job + "zz:1");
      Rig.Result all = rig.submit(job + "zz:all");
      double narrow =
          rig.submit("--driver-java-options -XX:UseAVX=2 -- " + job + "zz:1").movesPerSecond();
      double scalar = rig.submit(job + "zz:1 --kernel scalar --chains 2").movesPerSecond();
      double speed = one.movesPerSecond();
      print(
          sites,
          speed,
          narrow / speed,
          scalar / speed,
          speed / all.movesPerSecond(),
          all.seconds() / one.seconds(),
          2.5);
    }
  }

  static void rivals(Rig rig) {
    print("sampler", "sites", "steps/s", "baseline", "ratio", "target");
    for (int sites : new int[] {56, 1024}) {
      for (String sampler : List.of("mh-h", "mh-local")) {
        boolean local = sampler.equals("mh-local");
        Rig.Comparison run =
            rig.compare(
                local ? "neighbour" : "exchange",
                sites,
                2,
                "run --sites %d --sampler %s --chains 4 --steps %s --start neel --burn-in 1e7"
                    .formatted(sites, sampler, local ? "5e7" : "2e8"));
        double baseline = run.baseline("moves_per_second");
        print(
            sampler,
            sites,
            run.job().movesPerSecond(),
            baseline,
            run.job().movesPerSecond() / baseline,
            0.7);
      }
    }
  }
}
