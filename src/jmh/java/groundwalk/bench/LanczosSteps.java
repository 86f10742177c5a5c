package groundwalk.bench;

import java.util.List;

/** Lanczos steps: the second-order kernel against C, and whole calculations against the records. */
final class LanczosSteps {
  private record Case(String name, String flags, String record) {}

  private static final List<Case> CASES =
      List.of(
          new Case("square 6x6, j2 = 0.5", "square --cells 6x6 --j2 0.5", "-0.503810, exact"),
          new Case(
              "square 10x10, j2 = 0.5",
              "square --cells 10x10 --j2 0.5",
              "-0.497692, Chen and Heyl (2024)"),
          new Case("triangular 6x6", "triangular --cells 6x6", "-0.560373, exact"),
          new Case("kagome 4x4", "kagome --cells 4x4", "-0.438704, exact"));

  private LanczosSteps() {}

  static void energies(Rig rig, MarkdownTable table) {
    table.header(
        "model", "the state", "one step", "two steps", "extrapolated", "record", "seconds");
    for (Case own : CASES) {
      Outcome run = rig.submit("lanczos --model heisenberg --lattice " + own.flags);
      List<String> energies = run.rows().stream().map(Outcome.Row::estimate).toList();
      run.rows().get(2).warned();
      table.row(
          own.name,
          energies.get(0),
          energies.get(1),
          energies.get(2),
          energies.get(3),
          own.record,
          run.seconds());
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
              "lanczos --model heisenberg --lattice square --j2 0.5 --fermion-boundary ap --iterations 6 --batch 2000 --chains 2 --cells %d --time %d"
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
