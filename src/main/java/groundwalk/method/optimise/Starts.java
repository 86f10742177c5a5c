package groundwalk.method.optimise;

import groundwalk.core.RandomStream;
import groundwalk.method.ansatz.AnsatzRequest;
import groundwalk.method.ansatz.Parametrisation;
import groundwalk.method.ansatz.StoredState;
import groundwalk.physics.model.GroundStateProblem;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.FastMath;
import org.apache.commons.math3.util.MathArrays;

/** The parameters from which an optimisation may set out. Each is given a short trial. */
final class Starts {
  /** A product state whose means of Z differ by less than this from their average has no order. */
  private static final double LEAST_ORDER = 0.1;

  /**
   * Limits on a field. A product state sees no exchange of two ordered spins, and so overrates
   * their order; the lower limit leaves them free to move.
   */
  private static final List<Double> LARGEST_FIELDS = List.of(3.0, 0.6);

  /**
   * One entrant of the race.
   *
   * @param origin a string in its valley, where workers are gathered
   * @param ordered whether they also begin its trial there, and not at random
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Entrant(Parametrisation form, double[] parameters, byte[] origin, boolean ordered)
      implements Serializable {}

  private Starts() {}

  /** One for each variant of the ansatz, and then those near the best product state. */
  static List<Entrant> of(AnsatzRequest request, List<Parametrisation> variants) {
    GroundStateProblem problem = request.problem();
    StoredState earlier = request.earlier();
    byte[] origin = problem.classical().likeliest();
    List<double[]> orders =
        request.isPlain() ? List.of() : fields(problem, problem.classical().z());
    List<Entrant> entrants = new ArrayList<>();
    for (Parametrisation form : variants) {
      entrants.add(
          new Entrant(
              form,
              earlier == null ? plain(request, form) : form.parameters(earlier),
              origin,
              !orders.isEmpty()));
    }
    if (earlier == null) {
      Entrant first = entrants.get(0);
      for (double[] fields : orders) {
        entrants.add(
            new Entrant(
                first.form,
                MathArrays.ebeAdd(first.parameters, first.form.order(fields)),
                origin,
                true));
      }
    }
    return entrants;
  }

  private static double[] plain(AnsatzRequest request, Parametrisation form) {
    GroundStateProblem problem = request.problem();
    return form.start(
        problem, RandomStream.stream(request.settings().seed(), "start/" + problem.sites));
  }

  /**
   * Sets of fields that give about these means of Z; none if they are uniform, or fixed by the
   * sector.
   */
  private static List<double[]> fields(GroundStateProblem problem, double[] z) {
    double uniform = problem.ones == null ? 0 : 1 - 2.0 * problem.ones / problem.sites;
    if (Arrays.stream(z).allMatch(mean -> Math.abs(mean - uniform) < LEAST_ORDER)) {
      return List.of();
    }
    // The factor exp(a s) gives the mean tanh(2 a).
    double[] fields =
        Arrays.stream(z).map(mean -> FastMath.atanh(Math.max(-1, Math.min(1, mean))) / 2).toArray();
    boolean saturated =
        Arrays.stream(fields).anyMatch(field -> Math.abs(field) > LARGEST_FIELDS.get(0));
    return LARGEST_FIELDS.stream()
        .limit(saturated ? 2 : 1)
        .map(
            limit -> Arrays.stream(fields).map(a -> Math.max(-limit, Math.min(limit, a))).toArray())
        .toList();
  }
}
