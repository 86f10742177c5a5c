package groundwalk.method.optimise;

import groundwalk.job.keys.Cores;
import groundwalk.method.ansatz.Parametrisation;
import groundwalk.method.ansatz.SectorSearch;
import groundwalk.physics.model.GroundStateProblem;
import groundwalk.physics.operator.Operator;
import java.io.Serializable;
import java.util.function.DoubleToIntFunction;

/**
 * The work that the descent of a determinant may take by default. It sets the terms of a sum over
 * symmetries, and ends a descent that is not yet flat. The work is counted in CPU seconds by a
 * rough cost and not by a clock, so that the digits do not depend on the machine.
 *
 * @param complex whether the sector is, which takes the generic kernel
 */
record Budget(double seconds, int sites, Operator hamiltonian, boolean complex)
    implements Serializable {
  /** With the races and the Lanczos steps, a job then takes about twenty minutes on a laptop. */
  private static final double SECONDS = 900;

  /**
   * A smaller system needs fewer terms for the same accuracy, so they take less of the budget, by
   * the cube of its size.
   */
  private static final double LARGE = 48;

  /** A sum gains by being optimised, so there is always room for so many steps. */
  private static final double FEWEST_STEPS = 200;

  /**
   * What one term adds to a sample: a multiple of the rough cost, and nanoseconds beside that. They
   * were fitted to steps of 32 to 100 sites, and include the building and settling of the walkers.
   */
  private static final double OVER_ROUGH = 2;

  private static final double NANOSECONDS_OF_A_TERM = 10_000;

  /**
   * The products of two derivatives that are summed in a nanosecond, counting both triangles of S.
   */
  private static final double PRODUCTS_PER_NANOSECOND = 40;

  /** How many times as long a term takes on the generic kernel. */
  private static final double GENERIC = 2.5;

  /** About what one more sector in the race adds, counted in steps of the whole sum. */
  private static final int STEPS_OF_A_RIVAL = 64;

  /** The rival sectors may add this share to the budget, and are never more than so many. */
  private static final double RIVALS_SHARE = 0.25;

  static final int MOST_RIVALS = 3;

  static Budget of(GroundStateProblem problem, Cores cores) {
    return new Budget(
        SECONDS * cores.laptops(),
        problem.sites,
        problem.hamiltonian,
        !problem.quantumNumbers().isReal());
  }

  /** What a sample's products of two derivatives take. */
  static double metricNanoseconds(Parametrisation form) {
    return form.size() * (form.size() / PRODUCTS_PER_NANOSECOND);
  }

  /** The seconds of one sample, for a sum of so many states of this form. */
  double sample(Parametrisation form, int terms) {
    return 1e-9 * (terms * termNanoseconds(form) + metricNanoseconds(form));
  }

  private double termNanoseconds(Parametrisation form) {
    return (complex ? GENERIC : 1)
        * (OVER_ROUGH * Worker.nanoseconds(sites, form.cost(hamiltonian)) + NANOSECONDS_OF_A_TERM);
  }

  /** Takes the samples of a step. */
  SectorSearch.Terms terms(Parametrisation form, int samples, int ceiling) {
    DoubleToIntFunction within =
        share -> {
          double sample = 1e9 * (seconds * share / FEWEST_STEPS) / samples;
          return (int)
              Math.max(
                  1, Math.min(ceiling, (sample - metricNanoseconds(form)) / termNanoseconds(form)));
        };
    return new SectorSearch.Terms(
        within.applyAsInt(Math.min(1, Math.pow(sites / LARGE, 3))), within.applyAsInt(1));
  }

  /** The sectors that stay in the race beside the lowest. Takes the seconds of a step. */
  int rivals(double step) {
    return (int) Math.min(MOST_RIVALS, RIVALS_SHARE * seconds / STEPS_OF_A_RIVAL / step);
  }

  /** Takes the seconds of a step of the first stage. */
  boolean allows(double spent, double step) {
    return spent <= Math.max(seconds, FEWEST_STEPS * step);
  }
}
