package groundwalk.bench;

import java.util.List;

/** Lanczos steps: the second-order kernel against C, and whole calculations against the records. */
final class LanczosSteps {
  private record Case(String lattice, String cells, String j2, String record) {
    String name() {
      return lattice + " " + cells + (j2.isEmpty() ? "" : ", j2 = " + j2);
    }

    String job() {
      return "lanczos --lattice "
          + lattice
          + " --cells "
          + cells
          + (j2.isEmpty() ? "" : " --j2 " + j2);
    }
  }

  private static final String SCHULZ = ", exact; Schulz, Ziman and Poilblanc (1996)";
  private static final String GOLUBEV = ", a transformer; Golubev et al. (2026)";

  private static final Case HARDEST =
      new Case("square", "10x10", "0.5", "-0.497692, a deep network; Chen and Heyl (2024)");

  private static final List<Case> CASES =
      List.of(
          new Case("square", "6x6", "0.5", "-0.503810" + SCHULZ),
          new Case("square", "6x6", "1", "-0.714360" + SCHULZ),
          new Case("square", "10x10", "0.3", "-0.556912" + GOLUBEV),
          HARDEST,
          new Case("square", "10x10", "0.8", "-0.57413" + GOLUBEV),
          new Case("triangular", "6x6", "", "-0.560373, exact; VarBench"),
          new Case(
              "triangular", "12x12", "", "-0.5493(1), a recurrent network; Moss et al. (2025)"),
          new Case("kagome", "4x4", "", "-0.438704, exact; Wietek and Läuchli (2018)"),
          new Case("kagome", "8x8", "", "-0.42987(1); VarBench"),
          new Case("pyrochlore", "2x2x2", "", "-0.516859, exact; QMBL"));

  private static final List<String> BELOW_RECORD =
      List.of("square 10x10, j2 = 0.3", "triangular 12x12", "kagome 8x8");

  private LanczosSteps() {}

  static void energies(Rig rig, MarkdownTable table) {
    header(table, "model", "record");
    for (Case own : CASES) {
      if (table.wants(own.name())) {
        row(table, own.name(), rig.submit(own.job()), own.record);
      }
    }
  }

  /**
   * Where a bound passes a record: another seed, and then fresh runs of the state that it stored.
   */
  static void confirmations(Rig rig, MarkdownTable table) {
    header(table, "model", "the state, by `run`");
    for (Case own : CASES) {
      if (BELOW_RECORD.contains(own.name()) && table.wants(own.name())) {
        Outcome second = rig.submit(own.job(), 2);
        String state = " --state " + rig.lastFolder();
        row(table, own.name() + ", seed 2", second, "-");
        row(
            table,
            own.name() + ", that state anew",
            rig.submit("lanczos" + state, 3),
            rig.submit("run --observables energy --chains 8 --time 200" + state, 4)
                .first()
                .estimate());
      }
    }
  }

  static void longRun(Rig rig, MarkdownTable table) {
    header(table, "flags", "record");
    String flags =
        "--symmetry-terms 64 --iterations 800 --lanczos-steps 2 --time 16384 --max-wall-time 2h";
    row(table, "`" + flags + "`", rig.submit(HARDEST.job() + " " + flags), HARDEST.record);
  }

  private static void header(MarkdownTable table, String first, String last) {
    table.header(
        first, "the state", "one step", "two steps", "extrapolated", "warning", "seconds", last);
  }

  private static void row(MarkdownTable table, String first, Outcome run, String last) {
    List<String> energies = run.rows().stream().map(Outcome.Row::estimate).toList();
    int end = energies.size() - 1;
    table.row(
        first,
        energies.get(0),
        energies.get(1),
        end > 2 ? energies.get(2) : "-",
        energies.get(end),
        run.rows().get(end - 1).warned(),
        run.seconds(),
        last);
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
