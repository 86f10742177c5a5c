package groundwalk.method.ansatz;

import groundwalk.core.RandomStream;
import groundwalk.job.keys.Key;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.model.GroundStateProblem;
import groundwalk.physics.model.NamedSymmetries;
import groundwalk.physics.operator.Charges;
import groundwalk.physics.operator.QuantumNumber;
import groundwalk.physics.operator.QuantumNumbers;
import groundwalk.physics.operator.Symmetry;
import groundwalk.physics.state.Cancellation;
import groundwalk.physics.state.Sector;
import groundwalk.physics.state.State;
import groundwalk.physics.state.SymmetryProbe;
import groundwalk.physics.state.SymmetryProjector;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;

/**
 * The symmetry sectors on which one parametrisation may be projected. They grow from the numbers
 * that the user has named, by one symmetry at a time, while the sum stays affordable. A path
 * through them has an entry for each candidate symmetry so far: its eigenvalue, 1 or -1, or else 0
 * if it is left out.
 */
public final class SectorSearch implements Serializable {
  private static final long serialVersionUID = 1L;

  public static final Key TERMS =
      new Key(
          "symmetry-terms",
          "N",
          null,
          "The most terms in the sum over symmetries whose sectors are tried; 1 tries none (default: by the model's cost).");

  /**
   * Of the terms of a start's sum. The optimiser can let them cancel a hundred times further, and
   * the sum must still keep its digits.
   */
  private static final double LEAST_AT_A_START = 1e-2;

  /** Lower, since noise undoes the work so far; still a hundred times what the digits need. */
  private static final double LEAST_IN_A_BRANCH = 1e-3;

  /** Added to the parameters. A sector's part may grow only as the square or cube of this. */
  private static final List<Double> NOISES = List.of(0.01, 0.03, 0.1);

  private final Parametrisation form;
  private final @Nullable Lattice lattice;
  private final @Nullable Charges charges;
  private final QuantumNumbers named;
  private final List<QuantumNumber> candidates;
  private final int mostTerms;

  /** A member with no symmetry but those of the ties. */
  private final double[] generic;

  /** Those symmetries, which take a while to find. */
  private transient @Nullable QuantumNumbers own;

  /** What the searches of one request share. */
  public record Scope(
      GroundStateProblem problem, QuantumNumbers named, List<QuantumNumber> candidates) {
    /**
     * A state from which the optimisation goes on stays in its sector, as far as the job allows.
     */
    public static Scope of(AnsatzRequest request, boolean searches) {
      GroundStateProblem problem = request.problem();
      QuantumNumbers named = problem.numbersWithinCharges();
      StoredState earlier = request.earlier();
      State state = earlier == null ? null : earlier.state();
      boolean summed = state != null && state.summands() > 1;
      List<QuantumNumber> candidates = searches || summed ? NamedSymmetries.of(problem) : List.of();
      if (state != null && summed) {
        for (QuantumNumber number :
            new SymmetryProbe(confined(state, problem.charges())).among(candidates).generators()) {
          QuantumNumbers more = named.with(List.of(number));
          named = more.order() > named.order() ? more : named;
        }
      }
      return new Scope(problem, named, searches ? candidates : List.of());
    }
  }

  /**
   * The limits on the terms of a sum.
   *
   * @param most up to this, one more symmetry is tried even if the named ones take the usual terms
   */
  public record Terms(int usual, int most) {
    public static Terms upTo(int most) {
      return new Terms(most, most);
    }
  }

  public SectorSearch(Scope scope, Parametrisation form, double[] start, Terms limit) {
    this.form = form;
    lattice = scope.problem.lattice;
    charges = scope.problem.charges();
    named = scope.named;
    candidates = scope.candidates;
    generic = near(start, NOISES.get(0));
    mostTerms =
        named.isEmpty() || sector(new int[0]).character().isEmpty() || open(new int[0]).isEmpty()
            ? limit.usual
            : Math.max(limit.usual, Math.min(limit.most, 2 * terms(new int[0])));
  }

  private static State confined(State state, @Nullable Charges charges) {
    return charges == null ? state : new Sector(state, charges);
  }

  private SymmetryProbe probe() {
    return new SymmetryProbe(confined(form.state(generic), charges));
  }

  private synchronized QuantumNumbers own() {
    if (own == null) {
      Stream<QuantumNumber> shifts =
          Stream.ofNullable(lattice)
              .flatMap(
                  whole ->
                      whole.cells().translations().stream()
                          .map(shift -> NamedSymmetries.translation(whole, shift)));
      own =
          probe()
              .among(
                  Stream.of(shifts, named.generators().stream(), candidates.stream())
                      .flatMap(Function.identity())
                      .toList());
    }
    return own;
  }

  /** Whether the states of the parametrisation have no part in the named sector. */
  public boolean vanishes() {
    return !named.isEmpty() && (sector(new int[0]).character().isEmpty() || vanishes(new int[0]));
  }

  /**
   * The start, or parameters near it if too little of it lies in the named sector. Takes the state
   * from which it goes on, if any. Where its sum is that state, noise would undo the work.
   */
  public double[] withPartInSector(double[] start, @Nullable StoredState earlier) {
    if (named.isEmpty() || vanishes()) {
      return start;
    }
    boolean optimised =
        earlier != null
            && new SymmetryProbe(confined(earlier.state(), charges))
                .matches(form(new int[0]).state(start));
    return withRemainder(
        new int[0],
        start,
        optimised ? Cancellation.leastRemainder(form.state(start)) : LEAST_AT_A_START);
  }

  /** The same for a state that goes on to one of its {@link #branches}. */
  public double[] withPartInBranch(int[] branch, double[] parameters) {
    return withRemainder(branch, parameters, LEAST_IN_A_BRANCH);
  }

  private double[] withRemainder(int[] path, double[] start, double least) {
    double[] parameters = start;
    for (double noise : NOISES) {
      if (remainder(path, parameters) >= least) {
        break;
      }
      parameters = near(start, noise);
    }
    return parameters;
  }

  /**
   * As {@link Parametrisation#shaken}, with the noise as a share of a path's sum. Where its terms
   * cancel, that share of the amplitudes would drown what has been optimised.
   */
  public double[] shaken(int[] path, double[] parameters, double share, RandomStream random) {
    return form.shaken(parameters, share * Math.min(1, remainder(path, parameters)), random);
  }

  private double remainder(int[] path, double[] parameters) {
    return Cancellation.remainder(
        confined(form.state(parameters), charges), form(path).state(parameters));
  }

  private static double[] near(double[] start, double noise) {
    RandomStream random = RandomStream.stream(0, "generic");
    return Arrays.stream(start).map(parameter -> parameter + noise * random.gaussian()).toArray();
  }

  private boolean vanishes(int[] path) {
    return probe().misses(form(path).state(generic));
  }

  private List<QuantumNumber> chosen(int[] path) {
    return IntStream.range(0, path.length)
        .filter(k -> path[k] != 0)
        .mapToObj(k -> candidates.get(k).withTurns(path[k] > 0 ? 0 : 0.5))
        .toList();
  }

  private QuantumNumbers sector(int[] path) {
    return named.with(chosen(path)).with(own().generators());
  }

  public Parametrisation form(int[] path) {
    if (named.isEmpty() && chosen(path).isEmpty()) {
      return form;
    }
    SymmetryProjector projector = SymmetryProjector.of(sector(path), own());
    return projector.terms() == 1 ? form : new SymmetrisedForm(form, projector);
  }

  /** As {@link Parametrisation#isComplex}, for every path. */
  public boolean isComplex() {
    return form.isComplex() || !named.isReal();
  }

  /** The most terms that any path has. */
  public int mostTerms() {
    return Math.max(candidates.isEmpty() ? 1 : mostTerms, terms(new int[0]));
  }

  /** Those of a path's sum. */
  public int terms(int[] path) {
    return named.isEmpty() && chosen(path).isEmpty()
        ? 1
        : sector(path).order(Integer.MAX_VALUE) / own().order();
  }

  /**
   * The paths that go on from one with the next symmetry that adds anything; none if there is no
   * such symmetry.
   */
  public List<int[]> branches(int[] path) {
    if (candidates.isEmpty()) {
      return List.of();
    }
    long most = (long) mostTerms * own().order();
    int present = sector(path).order(Integer.MAX_VALUE);
    for (int next = path.length; next < candidates.size(); next++) {
      int[] skipped = Arrays.copyOf(path, next);
      List<int[]> branches =
          IntStream.of(1, -1)
              .mapToObj(sign -> ArrayUtils.add(skipped, sign))
              // A tied spiral can lie at two opposite momenta, and so at no real one.
              .filter(longer -> sector(longer).order(most) > present && !vanishes(longer))
              .toList();
      if (!branches.isEmpty()) {
        // Where the symmetry has complex eigenvalues too, the state may lie at one of those, and is
        // then better left alone.
        boolean all = sector(branches.get(0)).order(most) == branches.size() * present;
        return all
            ? branches
            : Stream.concat(branches.stream(), Stream.of(ArrayUtils.add(skipped, 0))).toList();
      }
    }
    return List.of();
  }

  /** As in "momentum 0x0, spin-flip even"; empty for no projection. */
  public String describe(int[] path) {
    List<QuantumNumber> numbers = named.with(chosen(path)).generators();
    return numbers.isEmpty() ? "" : NamedSymmetries.describe(lattice, numbers, own().generators());
  }

  /**
   * The names of the symmetries that keep a path's sector, but whose eigenvalues it leaves open. A
   * translation always counts: a tied spiral may hold the state at a complex momentum and its
   * opposite, where no real eigenvalue can be tried.
   */
  public List<String> open(int[] path) {
    Set<Symmetry> fixed =
        candidates.isEmpty() ? Set.of() : sector(path).character().orElseThrow().keySet();
    return candidates.stream()
        .filter(number -> !fixed.contains(number.symmetry()))
        .filter(number -> NamedSymmetries.isTranslation(number) || sector(path).admitsReal(number))
        .map(QuantumNumber::name)
        .toList();
  }
}
