package groundwalk.bench;

import groundwalk.core.Numbers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Prints the speed tables of docs/performance.md. Every ratio comes from one run of this. */
public final class Compare {
  private Compare() {}

  public static void main(String[] arguments) throws IOException {
    Map<String, Consumer<Rig>> sections = new LinkedHashMap<>();
    sections.put("speed", Compare::speed);
    sections.put("rivals", Compare::rivals);
    List<String> wanted = List.of(arguments).subList(1, arguments.length);
    if (!sections.keySet().containsAll(wanted)) {
      System.err.println("error: choose from jmh, " + String.join(", ", sections.keySet()));
      System.exit(2);
    }
    try (Rig rig = new Rig(Path.of(arguments[0]))) {
      for (String name : wanted.isEmpty() ? sections.keySet() : wanted) {
        System.out.println("\n## " + name);
        sections.get(name).accept(rig);
      }
    }
  }

  /** About fifteen CPU seconds of the fixed-node chain, from the ordered state. */
  static String chains(int sites) {
    double time = 15e9 / (0.31 * sites * (100 + 0.6 * sites)) / 8;
    return "run --sites %d --chains 8 --time %.0f --start neel --burn-in %.0f"
        .formatted(sites, time, time / 4);
  }

  private static void speed(Rig rig) {
    print("sites", "jumps/s", "incremental", "ratio", "target");
    int[] sites = {56, 256, 1024, 4096};
    double[] targets = {2, 6, 25, 100};
    for (int k = 0; k < sites.length; k++) {
      Rig.Comparison run =
          rig.compare("incremental", sites[k], chains(sites[k]) + " --observables zz:1,zz:5,zz:10");
      double baseline = run.baseline("moves_per_second");
      print(
          sites[k],
          run.job().movesPerSecond(),
          baseline,
          run.job().movesPerSecond() / baseline,
          targets[k]);
    }
  }

  private static void rivals(Rig rig) {
    print("sampler", "sites", "steps/s", "baseline", "ratio", "target");
    for (int sites : new int[] {56, 1024}) {
      for (String sampler : List.of("mh-h", "mh-local")) {
        boolean local = sampler.equals("mh-local");
        Rig.Comparison run =
            rig.compare(
                local ? "neighbour" : "exchange",
                sites,
                "run --sites %d --sampler %s --chains 8 --steps %s --start neel --burn-in 5e6"
                    .formatted(sites, sampler, local ? "3e7" : "1e8"));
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

  static void print(Object... cells) {
    for (Object cell : cells) {
      System.out.printf("%-14s", cell instanceof Double number ? Numbers.round(number, 3) : cell);
    }
    System.out.println();
  }
}
