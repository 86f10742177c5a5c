package groundwalk.bench;

import java.util.List;

/** Lattice models: the kernels against C, and whole calculations against published values. */
final class Lattices {
  private static final String SQUARE = "--model heisenberg --lattice square --cells ";
  private static final String TRIANGULAR = "--model heisenberg --lattice triangular --cells 6x6";
  private static final String ISING = "--model ising --lattice square --cells 6x6 --field 3";

  /** The references are for the job's rows in their order, with energies per site. */
  private record Case(String name, String job, List<String> references) {
    Case(String name, String job, String reference) {
      this(name, job, List.of(reference));
    }
  }

  private static final String SQUARE_ENERGY = "-0.671549(4), Sandvik (1997)";
  private static final String FRUSTRATED_ENERGY = "-0.497692, best known";
  private static final String TRIANGULAR_ENERGY = "-0.560373, exact";
  private static final String ISING_ENERGY = "-3.2009085, exact";

  private Lattices() {}

  static void optimise(Rig rig, MarkdownTable table) {
    calculate(
        rig,
        table,
        "optimise",
        new Case("square 10x10, Jastrow", SQUARE + "10x10 --ansatz jastrow", SQUARE_ENERGY),
        new Case(
            "square 6x6, j2 = 0.5, pair",
            SQUARE + "6x6 --j2 0.5 --ansatz pair",
            "-0.503810, exact"),
        new Case(
            "square 10x10, j2 = 0.5, pair",
            SQUARE + "10x10 --j2 0.5 --ansatz pair",
            FRUSTRATED_ENERGY),
        new Case("triangular 6x6, pair", TRIANGULAR + " --ansatz pair", TRIANGULAR_ENERGY),
        new Case("Ising 6x6, field 3, RBM", ISING + " --ansatz rbm", ISING_ENERGY));
  }

  static void project(Rig rig, MarkdownTable table) {
    calculate(
        rig,
        table,
        "project",
        new Case(
            "square 10x10",
            SQUARE + "10x10 --observables energy,structure-factor:5x5",
            List.of(SQUARE_ENERGY, "21.250(1), Sandvik (1997)")));
  }

  static void projectMore(Rig rig, MarkdownTable table) {
    calculate(
        rig,
        table,
        "project",
        new Case("square 16x16", SQUARE + "16x16", "-0.669976, Sandvik (1997)"),
        new Case(
            "square 8x16, a cylinder",
            SQUARE + "8x16 --boundary periodic,open",
            "-0.6583592(4), Sandvik (2026)"),
        new Case("Ising 6x6, field 3", ISING, ISING_ENERGY),
        new Case(
            "square 10x10, j2 = 0.5",
            SQUARE + "10x10 --j2 0.5",
            FRUSTRATED_ENERGY + "; -0.49600(3), VarBench's Fortran projector"),
        new Case("triangular 6x6", TRIANGULAR, TRIANGULAR_ENERGY));
  }

  private static void calculate(Rig rig, MarkdownTable table, String command, Case... cases) {
    table.header("model", "observable", "estimate", "kind", "reference", "warning", "seconds");
    for (Case own : cases) {
      Outcome run = rig.submit(command + " " + own.job);
      for (int k = 0; k < own.references.size(); k++) {
        Outcome.Row row = run.rows().get(k);
        String observable = row.text("observable");
        table.row(
            own.name,
            observable.equals("energy") ? "energy per site" : "`" + observable + "`",
            row.estimate(),
            row.text("kind").isEmpty() ? "variational" : row.text("kind"),
            own.references.get(k),
            row.warned(),
            run.seconds());
      }
    }
  }

  /** A step with so few samples is all overhead, and far shorter than the scatter of a launch. */
  static void step(Rig rig, MarkdownTable table) {
    String job =
        "optimise " + SQUARE + "4x4 --batch 16 --learning-rate 1e-4 --time 10 --iterations 100";
    EventLog.Round step = new EventLog(rig, "--name step", job).round("optimisation");
    table.header("ms a step", "of which serial");
    table.row(1e3 * step.seconds(), 1e3 * step.serial());
  }

  /** A short optimisation gives each kernel a state like the baseline's, which is then sampled. */
  static void speed(Rig rig, MarkdownTable table) {
    speedHeader(table);
    for (String ansatz : List.of("jastrow", "pair")) {
      for (int side : new int[] {10, 16}) {
        long time =
            Math.round(ansatz.equals("pair") ? 4e8 / Math.pow(side, 4) : 6e7 / Math.pow(side, 2.5));
        speedRow(
            rig,
            table,
            ansatz,
            side,
            "optimise --iterations 6 --batch 2000 --chains 4 --burn-in %s --time %s"
                .formatted(time / 8, time));
      }
    }
  }

  /** With the default number of walkers, which do not all fit the cache. */
  static void projectorSpeed(Rig rig, MarkdownTable table) {
    speedHeader(table);
    for (String ansatz : List.of("jastrow", "pair")) {
      speedRow(
          rig,
          table,
          ansatz,
          10,
          "project --iterations 25 --batch 2000 --chains 2 --burn-in 16 --time 64");
    }
  }

  private static void speedHeader(MarkdownTable table) {
    table.header("state", "lattice", "jumps per CPU second", "speed over the baseline");
  }

  private static void speedRow(Rig rig, MarkdownTable table, String ansatz, int side, String job) {
    String frustration = ansatz.equals("pair") ? " --j2 0.5 --fermion-boundary ap" : "";
    Rig.Comparison run =
        rig.compare(
            ansatz, side, 2, job + " " + SQUARE + side + frustration + " --ansatz " + ansatz);
    table.row("`" + ansatz + "`", side + "x" + side, run.job().movesPerSecond(), run.speedRatio());
  }
}
