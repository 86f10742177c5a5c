package groundwalk.method.optimise;

import groundwalk.core.BadInputException;
import groundwalk.core.Bits;
import groundwalk.job.keys.FormerRule;
import groundwalk.job.keys.Keys;
import groundwalk.method.ansatz.AnsatzRequest;
import groundwalk.method.ansatz.Parametrisation;
import groundwalk.method.ansatz.SectorSearch;
import groundwalk.method.ansatz.StoredState;
import groundwalk.physics.model.ClassicalOrder;
import groundwalk.physics.model.GroundStateProblem;
import groundwalk.physics.model.Valley;
import groundwalk.physics.model.Valleys;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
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
   * @param origin what sets it apart, for the report
   * @param valley a string in its valley, where workers are gathered
   * @param ordered whether they also begin its trial there, and not at random
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Entrant(
      Parametrisation form,
      SectorSearch sectors,
      String origin,
      double[] parameters,
      byte[] valley,
      boolean ordered)
      implements Serializable {}

  private final AnsatzRequest request;
  private final GroundStateProblem problem;
  private final SectorSearch.Scope scope;
  private final Function<Parametrisation, SectorSearch.Terms> mostTerms;

  /**
   * Takes whether symmetry sectors are of interest, and the most terms that a sum over symmetries
   * may have.
   */
  Starts(
      AnsatzRequest request,
      boolean searches,
      Function<Parametrisation, SectorSearch.Terms> mostTerms) {
    this.request = request;
    this.mostTerms = mostTerms;
    problem = request.problem();
    scope = SectorSearch.Scope.of(request, searches);
  }

  /**
   * One for each variant that has a part in the named sector, and then those near each order that
   * may be the ground state's. A start that lies in one of several valleys chooses that one alone.
   */
  List<Entrant> of(List<Parametrisation> variants) {
    StoredState earlier = request.earlier();
    List<Entrant> plain =
        variants.stream().map(this::plain).filter(entrant -> !entrant.sectors.vanishes()).toList();
    if (plain.isEmpty()) {
      throw new BadInputException(
          "no state of this ansatz has a part in the sector; check that the model has such states, and try --tie-parameters off or another --ansatz");
    }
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
          plain.stream()
              .flatMap(each -> near(each, chosen.get().z(), chosen.get().likeliest()))
              .toList();
      if (!within.isEmpty()) {
        return within;
      }
    }
    // The workers of an earlier state belong in its own valley.
    List<Valley> raced =
        earlier == null ? valleys.raced() : valleys.favouredBy(earlier.state()).stream().toList();
    Entrant first = plain.get(0);
    List<Entrant> ordered =
        raced.isEmpty()
            ? near(first, best.z(), best.likeliest()).toList()
            : raced.stream()
                .flatMap(valley -> near(first, valley.z(), valley.likeliest()))
                .toList();
    byte[] valley = raced.isEmpty() ? best.likeliest() : raced.get(0).likeliest();
    return Stream.concat(
            plain.stream()
                .map(
                    each ->
                        new Entrant(
                            each.form,
                            each.sectors,
                            each.origin,
                            each.parameters,
                            valley,
                            !ordered.isEmpty())),
            earlier == null ? ordered.stream() : Stream.empty())
        .toList();
  }

  private Entrant plain(Parametrisation form) {
    StoredState earlier = request.earlier();
    double[] parameters =
        earlier == null ? form.start(problem, request.random("start")) : form.parameters(earlier);
    SectorSearch sectors = new SectorSearch(scope, form, parameters, mostTerms.apply(form));
    return new Entrant(
        form,
        sectors,
        form.origin(),
        sectors.withPartInSector(parameters, earlier),
        new byte[0],
        false);
  }

  /** Those near the product state with these means of Z. */
  private Stream<Entrant> near(Entrant plain, double[] z, byte[] valley) {
    List<double[]> all = request.isPlain() ? List.of() : fields(problem, z);
    return all.stream()
        .map(
            fields ->
                new Entrant(
                    plain.form,
                    plain.sectors,
                    plain.origin
                        + (all.indexOf(fields) == 0 ? ", order along Z" : ", weaker order along Z"),
                    plain.sectors.withPartInSector(
                        MathArrays.ebeAdd(plain.parameters, plain.form.order(fields)), null),
                    valley,
                    true));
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
