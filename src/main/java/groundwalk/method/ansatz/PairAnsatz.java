package groundwalk.method.ansatz;

import groundwalk.core.ComplexArray;
import groundwalk.core.RandomStream;
import groundwalk.job.keys.Key;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.model.GroundStateProblem;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.state.PairState;
import groundwalk.physics.state.State;
import groundwalk.physics.state.Walker;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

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
          "For pair: pp, ap, pa or aa, periodic or antiperiodic along each axis (default: each is tried).");

  private static final String PAIRS = "pairs";
  private static final String TWIST = "twist";

  /** Bit k of a twist says that the pairs are antiperiodic along axis k. */
  private enum Twist {
    PP,
    AP,
    PA,
    AA;

    int bits() {
      return (name().startsWith("A") ? 1 : 0) + (name().endsWith("A") ? 2 : 0);
    }
  }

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
    return request.earlier() == null && lattice != null && lattice.periodic();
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

  private static List<Integer> twists(AnsatzRequest request) {
    Lattice lattice = request.problem().lattice;
    StoredState earlier = request.earlier();
    if (lattice == null || !lattice.periodic()) {
      return List.of(0);
    }
    if (earlier != null) {
      return List.of((int) (earlier.get(TWIST).re[0] + 2 * earlier.get(TWIST).re[1]));
    }
    if (request.settings().has(BOUNDARY)) {
      return List.of(request.settings().choice(BOUNDARY, Twist.class).bits());
    }
    boolean mirrored = lattice.kind() == Lattice.Kind.SQUARE && lattice.columns() == lattice.rows();
    return lattice.rows() == 1 ? List.of(1, 0) : mirrored ? List.of(1, 0, 3) : List.of(1, 0, 2, 3);
  }

  @Override
  public boolean isSound(StoredState stored) {
    List<Integer> square = List.of(stored.sites(), stored.sites());
    return stored.hasShapes(
            Map.of(JastrowAnsatz.COUPLINGS, square, PAIRS, square, TWIST, List.of(2)))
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

    Tied(AnsatzRequest request, Translations translations, int twist) {
      super(request, List.of(), translations::ofSite, translations::ofCoupling);
      this.twist = twist;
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
      return super.stored(parameters).with(TWIST, new double[] {twist & 1, twist >> 1});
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
