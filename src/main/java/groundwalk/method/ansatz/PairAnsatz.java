package groundwalk.method.ansatz;

import groundwalk.core.ComplexArray;
import groundwalk.core.RandomStream;
import groundwalk.job.keys.Key;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.lattice.Supercell;
import groundwalk.physics.model.GroundStateProblem;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.state.PairState;
import groundwalk.physics.state.State;
import groundwalk.physics.state.Walker;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The Gutzwiller-projected pair state: a Jastrow factor times the determinant of the amplitudes
 * f_ij that pair each site i with a 0 with each site j with a 1. The determinant gives the signs.
 */
final class PairAnsatz implements Ansatz {
  private static final Key BOUNDARY =
      new Key(
          "fermion-boundary",
          "KIND",
          null,
          "For pair: a letter for each axis, as in ap; p for periodic and a for antiperiodic (default: each is tried).");

  private static final String PAIRS = "pairs";
  private static final String TWIST = "twist";

  @Override
  public String name() {
    return "pair";
  }

  @Override
  public List<Key> keys() {
    return List.of(BOUNDARY);
  }

  @Override
  public boolean heeds(Key key, AnsatzRequest request) {
    Lattice lattice = request.problem().lattice;
    return request.earlier() == null
        && lattice != null
        && lattice.cells().translations().size() > 1;
  }

  /** It is the best where no rule gives the signs. */
  @Override
  public int preference(AnsatzRequest request) {
    return unmetNeed(request.problem()).isEmpty() && !request.rule().cures() ? 2 : -1;
  }

  @Override
  public Optional<String> unmetNeed(GroundStateProblem problem) {
    return problem.ones != null
            && 2 * problem.ones == problem.sites
            && problem.hamiltonian.bonds().isPresent()
        ? Optional.empty()
        : Optional.of("real exchanges of two sites, with half the bits 1");
  }

  @Override
  public Optional<String> objectionToOnes(int ones, int sites) {
    return 2 * ones == sites ? Optional.empty() : Optional.of("a pair state has half its bits 1");
  }

  @Override
  public List<Parametrisation> variants(AnsatzRequest request) {
    request.requireRoom(request.problem().sites);
    return twists(request).stream()
        .<Parametrisation>map(twist -> new Tied(request, request.translations(), twist))
        .toList();
  }

  /** Bit k of a twist says that the pairs are antiperiodic along axis k. */
  private static List<Integer> twists(AnsatzRequest request) {
    Lattice lattice = request.problem().lattice;
    StoredState earlier = request.earlier();
    if (lattice == null) {
      return List.of(0);
    }
    Supercell cells = lattice.cells();
    int closed = mask(cells.dimension(), cells::isPeriodic);
    if (earlier != null) {
      return List.of(
          closed & mask(earlier.get(TWIST).length(), axis -> earlier.get(TWIST).re[axis] != 0));
    }
    if (request.settings().has(BOUNDARY)) {
      String letters = request.settings().text(BOUNDARY).toLowerCase(Locale.ROOT);
      if (!letters.matches(
          "[ap]{%d,%d}".formatted(cells.dimension(), Math.max(2, cells.dimension())))) {
        throw request
            .settings()
            .refusal(BOUNDARY, "p or a for each of the lattice's " + cells.dimension() + " axes");
      }
      return List.of(closed & mask(letters.length(), axis -> letters.charAt(axis) == 'a'));
    }
    int tried =
        closed
            & mask(
                cells.dimension(), axis -> axis == 0 || cells.isTilted() || cells.extent(axis) > 1);
    boolean mirrored =
        MeanFieldPairs.isSquare(lattice) && cells.isTorus() && cells.extent(0) == cells.extent(1);
    return Stream.of(1, 0, 2, 3, 4, 5, 6, 7)
        .filter(twist -> (twist & ~tried) == 0 && !(mirrored && twist == 2))
        .toList();
  }

  private static int mask(int axes, IntPredicate chosen) {
    return IntStream.range(0, axes).filter(chosen).map(axis -> 1 << axis).sum();
  }

  @Override
  public boolean isSound(StoredState stored) {
    List<Integer> square = List.of(stored.sites(), stored.sites());
    return stored.hasShapes(
            Map.of(
                JastrowAnsatz.COUPLINGS,
                square,
                PAIRS,
                square,
                TWIST,
                List.of(stored.has(TWIST) && stored.get(TWIST).length() == 3 ? 3 : 2)))
        && stored.sites() % 2 == 0
        && !stored.get(PAIRS).isComplex()
        && JastrowAnsatz.hasSymmetricCouplings(stored);
  }

  @Override
  public State state(StoredState stored) {
    return new PairState(new JastrowAnsatz().state(stored), stored.get(PAIRS).re);
  }

  private static final class Tied extends JastrowAnsatz.Tied {
    private static final long serialVersionUID = 1L;

    /** Of the typical pair amplitude: enough to lift the accidental zeros of a mean-field state. */
    private static final double PAIR_NOISE = 0.02;

    private final int twist;
    private final int axes;

    Tied(AnsatzRequest request, Translations translations, int twist) {
      super(request, List.of(), translations::ofSite, translations::ofCoupling);
      this.twist = twist;
      axes =
          request.problem().lattice == null
              ? 2
              : Math.max(2, request.problem().lattice.dimension());
      tie(PAIRS, List.of(sites, sites), at -> translations.ofPair(at / sites, at % sites, twist));
    }

    @Override
    public Optional<List<Integer>> fixedSigns() {
      return Optional.empty();
    }

    @Override
    public boolean isLogLinear() {
      return false;
    }

    @Override
    public State state(double[] parameters) {
      return new PairAnsatz().state(stored(parameters));
    }

    @Override
    public StoredState stored(double[] parameters) {
      return super.stored(parameters)
          .with(TWIST, IntStream.range(0, axes).mapToDouble(axis -> twist >> axis & 1).toArray());
    }

    @Override
    public double[] start(GroundStateProblem problem, RandomStream random) {
      double[] noisy = stored(noise(random, 1)).get(PAIRS).re;
      double[] pairs = MeanFieldPairs.pairs(problem, twist);
      double size =
          PAIR_NOISE
              * Math.sqrt(Arrays.stream(pairs).map(pair -> pair * pair).average().orElseThrow());
      Arrays.setAll(pairs, at -> pairs[at] + size * noisy[at]);
      return parameters(PAIRS, pairs);
    }

    @Override
    BiConsumer<Walker, ComplexArray> entryDerivatives(State state) {
      int[] byRows = places(PAIRS);
      int[] pairs =
          IntStream.range(0, byRows.length)
              .map(at -> byRows[at % sites * sites + at / sites])
              .toArray();
      return super.entryDerivatives(state)
          .andThen((walker, sums) -> PairState.addDerivatives(walker, pairs, sums.re));
    }

    @Override
    public Cost cost(Operator hamiltonian) {
      return cost(hamiltonian, 0, true);
    }
  }
}
