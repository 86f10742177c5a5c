package groundwalk.method.ansatz;

import groundwalk.core.ComplexArray;
import groundwalk.core.RandomStream;
import groundwalk.job.keys.Key;
import groundwalk.physics.model.GroundStateProblem;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.state.Rbm;
import groundwalk.physics.state.State;
import groundwalk.physics.state.Walker;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * The restricted Boltzmann machine: log psi = sum of a_i s_i + sum over hidden units u of log
 * cosh(b_u + sum of s_i W_iu).
 */
final class RbmAnsatz implements Ansatz {
  static final Key DENSITY =
      new Key(
          "hidden-density",
          "A",
          null,
          "An RBM's hidden units for each site (default: 4, or fewer without symmetry).");

  private static final String WEIGHTS = "weights";
  private static final String BIAS = "bias";

  private static final double USUAL_DENSITY = 4;

  /** A step costs the cube of the parameters, so the default keeps to this many free weights. */
  private static final double USUAL_WEIGHTS = 1000;

  /** The default has at least so many hidden units, however many weights they bring. */
  private static final double FEWEST_UNITS = 4;

  /** Keeps their number an int, so that the check of the memory can refuse it. */
  private static final double MOST_UNITS = 1e9;

  @Override
  public String name() {
    return "rbm";
  }

  @Override
  public List<Key> keys() {
    return List.of(DENSITY, AnsatzRequest.SIGNS);
  }

  @Override
  public boolean heeds(Key key, AnsatzRequest request) {
    return !key.equals(DENSITY) || request.earlier() == null;
  }

  /** It serves any Hamiltonian. */
  @Override
  public int preference(AnsatzRequest request) {
    return 0;
  }

  @Override
  public List<Parametrisation> variants(AnsatzRequest request) {
    int hidden = hidden(request);
    request.requireRoom(hidden);
    return List.of(new Tied(request, request.translations(), hidden));
  }

  /** Each filter gives one unit for each translation. */
  private static int hidden(AnsatzRequest request) {
    StoredState earlier = request.earlier();
    if (earlier != null) {
      return earlier.get(BIAS).length();
    }
    int sites = request.problem().sites;
    int translations = request.translations().translations();
    double density =
        request.settings().has(DENSITY)
            ? request.settings().positive(DENSITY)
            : Math.min(
                USUAL_DENSITY,
                Math.max(USUAL_WEIGHTS * translations / sites, FEWEST_UNITS) / sites);
    double filters = Math.max(1, Math.rint(density * sites / translations));
    return translations * (int) Math.min(MOST_UNITS / translations, filters);
  }

  @Override
  public boolean isSound(StoredState stored) {
    if (!stored.has(BIAS)) {
      return false;
    }
    int hidden = stored.get(BIAS).length();
    return stored.hasShapes(
        Map.of(WEIGHTS, List.of(stored.sites(), hidden), BIAS, List.of(hidden)));
  }

  @Override
  public State state(StoredState stored) {
    return new Rbm(stored.get(WEIGHTS), stored.get(BIAS), stored.signedFields());
  }

  private static final class Tied extends TiedArrays {
    private static final long serialVersionUID = 1L;

    /** Over the root of the sites. With all weights zero, their derivatives would vanish too. */
    private static final double NOISE = 0.1;

    private final int hidden;

    Tied(AnsatzRequest request, Translations translations, int hidden) {
      super(request, request.signs(), translations::ofSite);
      this.hidden = hidden;
      tie(WEIGHTS, List.of(sites, hidden), at -> translations.ofWeight(at / hidden, at % hidden));
      tie(BIAS, List.of(hidden), request.isEven() ? unit -> 0 : translations::ofUnit);
    }

    @Override
    public String origin() {
      return "rbm";
    }

    @Override
    public State state(double[] parameters) {
      return new RbmAnsatz().state(stored(parameters));
    }

    @Override
    public double[] start(GroundStateProblem problem, RandomStream random) {
      return noise(random, NOISE / Math.sqrt(sites));
    }

    /** The factor cosh(d.s) of the first hidden unit. */
    @Override
    double[] brokenOrder(double[] d, double[] fields) {
      double[] weights = new double[sites * hidden];
      IntStream.range(0, sites).forEach(site -> weights[site * hidden] = d[site]);
      return parameters(WEIGHTS, weights);
    }

    @Override
    BiConsumer<Walker, ComplexArray> entryDerivatives(State state) {
      Rbm rbm = (Rbm) state;
      ComplexArray units = ComplexArray.zeros(hidden, true);
      int[] weights = places(WEIGHTS);
      int[] bias = places(BIAS);
      return (walker, sums) -> {
        byte[] bits = walker.bits();
        rbm.activations(bits, units);
        // The bias is the weight of one more spin, which is always up.
        for (int i = 0; i <= sites; i++) {
          int spin = i == sites ? 1 : 1 - 2 * bits[i];
          for (int unit = 0; unit < hidden; unit++) {
            int at = i == sites ? bias[unit] : weights[i * hidden + unit];
            sums.set(at, sums.re[at] + spin * units.re[unit], sums.im(at) + spin * units.im(unit));
          }
        }
      };
    }

    @Override
    public Cost cost(Operator hamiltonian) {
      return cost(hamiltonian, hidden, true);
    }
  }
}
