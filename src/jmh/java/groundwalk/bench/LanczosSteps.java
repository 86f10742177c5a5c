package groundwalk.bench;

import java.util.List;

/** Lanczos steps: the second-order kernel against C, and whole calculations against the records. */
final class LanczosSteps {
  private record Case(String lattice, String cells, String j2, String record) {}

  private static final String SCHULZ = ", exact; Schulz, Ziman and Poilblanc (1996)";
  private static final String GOLUBEV = ", a transformer; Golubev et al. (2026)";

  private static final List<Case> CASES =
      List.of(
          new Case("square", "6x6", "0.5", "-0.503810" + SCHULZ),
          new Case("square", "6x6", "1", "-0.714360" + SCHULZ),
          new Case("square", "10x10", "0.3", "-0.556912" + GOLUBEV),
          new Case("square", "10x10", "0.5", "-0.497692, a deep network; Chen and Heyl (2024)"),
          new Case("square", "10x10", "0.8", "-0.57413" + GOLUBEV),
          new Case("triangular", "6x6", "", "-0.560373, exact; VarBench"),
          new Case(
              "triangular", "12x12", "", "-0.5493(1), a recurrent network; Moss et al. (2025)"),
          new Case("kagome", "4x4", "", "-0.438704, exact; Wietek and Läuchli (2018)"),
          new Case("kagome", "8x8", "", "-0.42987(1); VarBench"),
          new Case("pyrochlore", "2x2x2", "", "-0.516859, exact; QMBL"));

  private LanczosSteps() {}

  static void energies(Rig rig, MarkdownTable table) {
    table.header(
        "model",
        "the state",
        "one step",
        "two steps",
        "extrapolated",
        "warning",
        "seconds",
        "record");
    for (Case own : CASES) {
      String name = own.lattice + " " + own.cells + (own.j2.isEmpty() ? "" : ", j2 = " + own.j2);
      if (table.wants(name)) {
        Outcome run =
            rig.submit(
                "lanczos --lattice %s --cells %s%s"
                    .formatted(own.lattice, own.cells, own.j2.isEmpty() ? "" : " --j2 " + own.j2));
        List<String> energies = run.rows().stream().map(Outcome.Row::estimate).toList();
        int last = energies.size() - 1;
        table.row(
            name,
            energies.get(0),
            energies.get(1),
            last > 2 ? energies.get(2) : "-",
            energies.get(last),
            run.rows().get(last - 1).warned(),
            run.seconds(),
            own.record);
      }
    }
  }

  /** Each proposal evaluates H^2 psi once. */
  static void speed(Rig rig, MarkdownTable table) {
    table.header(
        "lattice", "evaluations per CPU second", "the baseline's", "speed over the baseline");
    for (int side : new int[] {6, 10}) {
      Rig.Comparison run =
          rig.compare(
              "second",
              side,
              3,
              "lanczos --model heisenberg --lattice square --j2 0.5 --ansatz pair --fermion-boundary ap --iterations 6 --batch 2000 --chains 2 --cells %d --time %d"
                  .formatted(side, 8_000_000 / (side * side * side * side)));
      double baseline = run.baseline("evaluations_per_second");
      table.row(
          side + "x" + side,
          run.job().movesPerSecond(),
          baseline,
          MarkdownTable.times(run.job().movesPerSecond() / baseline));
    }
  }
}
