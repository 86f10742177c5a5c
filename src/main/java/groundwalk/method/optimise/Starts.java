package groundwalk.method.optimise;

import groundwalk.core.Bits;
import groundwalk.core.RandomStream;
import groundwalk.job.keys.FormerRule;
import groundwalk.job.keys.Keys;
import groundwalk.method.ansatz.AnsatzRequest;
import groundwalk.method.ansatz.Parametrisation;
import groundwalk.method.ansatz.StoredState;
import groundwalk.physics.model.ClassicalOrder;
import groundwalk.physics.model.GroundStateProblem;
import groundwalk.physics.model.Valley;
import groundwalk.physics.model.Valleys;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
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

  /**
   * One for each variant of the ansatz, and then those near each order that may be the ground
   * state's. A start that lies in one of several valleys chooses that one alone.
   */
  static List<Entrant> of(AnsatzRequest request, List<Parametrisation> variants) {
    GroundStateProblem problem = request.problem();
    StoredState earlier = request.earlier();
    ClassicalOrder best = problem.classical();
    Valleys valleys =
        FormerRule.ONE_VALLEY.holdsFor(request.settings())
            ? new Valleys(List.of())
            : best.valleys();
    String start = request.settings().text(Keys.START);
    Optional<Valley> chosen =
        start.matches("[01]+") && start.length() == problem.sites
            ? valleys.around(Bits.parse(start))
            : Optional.empty();
    if (chosen.isPresent() && earlier == null) {
      List<Entrant> within =
          variants.stream()
              .flatMap(form -> near(request, form, chosen.get().z(), chosen.get().likeliest()))
              .toList();
      if (!within.isEmpty()) {
        return within;
      }
    }
    // The workers of an earlier state belong in its own valley.
    List<Valley> raced =
        earlier == null ? valleys.raced() : valleys.favouredBy(earlier.state()).stream().toList();
    Parametrisation first = variants.get(0);
    List<Entrant> ordered =
        raced.isEmpty()
            ? near(request, first, best.z(), best.likeliest()).toList()
            : raced.stream()
                .flatMap(valley -> near(request, first, valley.z(), valley.likeliest()))
                .toList();
    byte[] origin = raced.isEmpty() ? best.likeliest() : raced.get(0).likeliest();
    Stream<Entrant> plain =
        variants.stream()
            .map(
                form ->
                    new Entrant(
                        form,
                        earlier == null ? plain(request, form) : form.parameters(earlier),
                        origin,
                        !ordered.isEmpty()));
    return Stream.concat(plain, earlier == null ? ordered.stream() : Stream.empty()).toList();
  }

  /** Those near the product state with these means of Z. */
  private static Stream<Entrant> near(
      AnsatzRequest request, Parametrisation form, double[] z, byte[] origin) {
    return request.isPlain()
        ? Stream.empty()
        : fields(request.problem(), z).stream()
            .map(
                fields ->
                    new Entrant(
                        form,
                        MathArrays.ebeAdd(plain(request, form), form.order(fields)),
                        origin,
                        true));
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
