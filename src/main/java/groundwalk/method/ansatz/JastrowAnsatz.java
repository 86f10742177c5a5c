package groundwalk.method.ansatz;

import groundwalk.core.ComplexArray;
import groundwalk.core.RandomStream;
import groundwalk.job.keys.Key;
import groundwalk.physics.model.GroundStateProblem;
import groundwalk.physics.operator.Bonds;
import groundwalk.physics.operator.Charges;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.state.Jastrow;
import groundwalk.physics.state.State;
import groundwalk.physics.state.Walker;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.IntToLongFunction;
import java.util.function.ToLongBiFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * The Jastrow state: log psi = sum of a_i s_i + sum over i &lt; j of J_ij s_i s_j, with the spins s
 * = 1 or -1.
 */
final class JastrowAnsatz implements Ansatz {
  static final String COUPLINGS = "jastrow";

  @Override
  public String name() {
    return "jastrow";
  }

  @Override
  public List<Key> keys() {
    return List.of(AnsatzRequest.SIGNS);
  }

  /**
   * It suits exchanges. And without a sign problem any guide gives the exact energy, and this one
   * gives it soonest.
   */
  @Override
  public int preference(AnsatzRequest request) {
    boolean cheapGuide =
        request.guide()
            && request.rule().cures()
            && !request.isPlain()
            && !request.settings().has(RbmAnsatz.DENSITY);
    GroundStateProblem problem = request.problem();
    return problem.hamiltonian.bonds().isPresent() && (problem.ones != null || cheapGuide) ? 1 : -1;
  }

  @Override
  public List<Parametrisation> variants(AnsatzRequest request) {
    request.requireRoom(request.problem().sites);
    Orbits orbits = orbits(request);
    Translations translations = request.translations();
    return List.of(
        orbits == null
            ? new Tied(request, request.signs(), translations::ofSite, translations::ofCoupling)
            : new Tied(request, request.signs(), orbits::ofSite, orbits::ofCoupling));
  }

  /** Null unless the ground state is sure to have every symmetry of H. */
  private static @Nullable Orbits orbits(AnsatzRequest request) {
    GroundStateProblem problem = request.problem();
    Bonds bonds = problem.hamiltonian.bonds().orElse(null);
    if (bonds == null
        || request.isPlain()
        || !request.tiesParameters()
        || request.hasNamedSector()
        || request.isComplex()
        || !request.areTrue(request.signs())) {
      return null;
    }
    Charges charges = problem.charges();
    byte[] member = problem.classical().likeliest();
    return new Orbits(
        bonds,
        problem.classical().z(),
        problem.automorphisms().stream()
            .filter(
                symmetry ->
                    charges == null || charges.objectionTo(symmetry.apply(member)).isEmpty())
            .toList());
  }

  @Override
  public boolean isSound(StoredState stored) {
    return stored.hasShapes(Map.of(COUPLINGS, List.of(stored.sites(), stored.sites())))
        && hasSymmetricCouplings(stored);
  }

  /** Whether the matrix J is symmetric, with zeros on its diagonal. */
  static boolean hasSymmetricCouplings(StoredState stored) {
    int sites = stored.sites();
    ComplexArray matrix = stored.get(COUPLINGS);
    return IntStream.range(0, sites * sites)
        .allMatch(
            at -> {
              int mirror = at % sites * sites + at / sites;
              return at == mirror
                  ? matrix.norm(at) == 0
                  : matrix.re[at] == matrix.re[mirror] && matrix.im(at) == matrix.im(mirror);
            });
  }

  @Override
  public Jastrow state(StoredState stored) {
    return new Jastrow(stored.get(COUPLINGS), stored.signedFields());
  }

  /** Any ansatz with a Jastrow factor extends this. */
  static class Tied extends TiedArrays {
    private static final long serialVersionUID = 1L;

    /** Over the root of the sites: small enough to leave the start all but uniform. */
    private static final double NOISE = 0.01;

    /** A mean field below this is rounding, and no factor can be scaled to match it. */
    private static final double NO_FIELD = 1e-9;

    Tied(
        AnsatzRequest request,
        List<Integer> signs,
        IntToLongFunction fields,
        ToLongBiFunction<Integer, Integer> couplings) {
      super(request, signs, fields);
      tie(
          COUPLINGS,
          List.of(sites, sites),
          at -> at / sites == at % sites ? 0 : couplings.applyAsLong(at / sites, at % sites));
    }

    @Override
    public String origin() {
      return "jastrow";
    }

    @Override
    public boolean isLogLinear() {
      return true;
    }

    @Override
    public State state(double[] parameters) {
      return new JastrowAnsatz().state(stored(parameters));
    }

    @Override
    public double[] start(GroundStateProblem problem, RandomStream random) {
      return noise(random, NOISE / Math.sqrt(sites));
    }

    @Override
    public final double[] square(double[] d) {
      return parameters(
          COUPLINGS,
          IntStream.range(0, sites * sites)
              .mapToDouble(at -> d[at / sites] * d[at % sites])
              .toArray());
    }

    /** The Curie-Weiss factor exp(c (d.s)^2), with c such that it gives the same mean field. */
    @Override
    final double[] brokenOrder(double[] d, double[] fields) {
      double[] order = square(d);
      double[] tied = stored(order).get(COUPLINGS).re;
      double[] means = Arrays.stream(fields).map(field -> Math.tanh(2 * field)).toArray();
      double given =
          IntStream.range(0, tied.length)
              .mapToDouble(at -> d[at / sites] * tied[at] * means[at % sites])
              .sum();
      RealVector vector = new ArrayRealVector(d);
      return MathArrays.scale(given > NO_FIELD ? vector.dotProduct(vector) / given : 0, order);
    }

    @Override
    BiConsumer<Walker, ComplexArray> entryDerivatives(State state) {
      int[] couplings = places(COUPLINGS);
      return (walker, sums) -> {
        byte[] bits = walker.bits();
        for (int i = 0; i < sites; i++) {
          for (int j = 0; j < i; j++) {
            sums.re[couplings[i * sites + j]] += 1 - 2 * (bits[i] ^ bits[j]);
          }
        }
      };
    }

    @Override
    public Cost cost(Operator hamiltonian) {
      return cost(hamiltonian, 0, false);
    }
  }
}
