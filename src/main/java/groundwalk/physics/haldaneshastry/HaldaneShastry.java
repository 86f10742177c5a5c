package groundwalk.physics.haldaneshastry;

import groundwalk.core.BadInputException;
import groundwalk.core.Bits;
import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.physics.dynamics.Dynamics;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.model.Model;
import groundwalk.physics.observable.Controls;
import groundwalk.physics.observable.Estimator;
import groundwalk.physics.observable.Zz;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.state.State;
import groundwalk.physics.state.Walker;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.special.Gamma;
import org.jspecify.annotations.Nullable;

/** The Haldane-Shastry ring and its ground state. */
public final class HaldaneShastry implements Model, State {
  public static final int MAX_SITES = 1 << 16;

  /** From this size on, the long waves would make the burn-in most of a run. */
  private static final int LARGE = 1024;

  /** Before format 4, chains of larger rings saved a {@link Window}. */
  private static final int FORMER_SMALL = 192;

  private final int sites;
  private final boolean small;
  private transient volatile @Nullable SoftReference<Ring> ring;

  public HaldaneShastry(int sites) {
    this(sites, false);
  }

  public HaldaneShastry(int sites, boolean beforeFormat4) {
    if (sites < 2 || sites % 2 != 0 || sites > MAX_SITES) {
      throw new BadInputException(
          "sites is "
              + sites
              + ", but haldane-shastry needs an even number from 2 to "
              + MAX_SITES);
    }
    this.sites = sites;
    small = sites <= (beforeFormat4 ? FORMER_SMALL : Layout.SITES);
  }

  @Override
  public int sites() {
    return sites;
  }

  @Override
  public Operator hamiltonian() {
    return new RingHamiltonian(sites);
  }

  @Override
  public State state() {
    return this;
  }

  @Override
  public double timeUnit() {
    return 1;
  }

  @Override
  public Walker walker(byte[] bits) {
    Ring tables = ring();
    return new Weights(tables, bits, new Products(tables));
  }

  @Override
  public Dynamics fixedNode(byte[] bits, KernelChoice kernel) {
    if (kernel == KernelChoice.GENERIC) {
      return Model.super.fixedNode(bits, kernel);
    }
    return small
        ? new SmallDynamics(ring(), bits, kernel.vectorised())
        : new WindowDynamics(ring(), bits, kernel.vectorised());
  }

  @Override
  public RingAnswers known() {
    return new RingAnswers(this);
  }

  @Override
  public boolean isRing() {
    return true;
  }

  @Override
  public OptionalInt ones() {
    return OptionalInt.of(sites / 2);
  }

  @Override
  public Optional<Dynamics> metropolis(Walker walker, boolean fixedNode) {
    return Optional.of(new ExchangeMetropolis(walker, fixedNode));
  }

  @Override
  public Optional<Controls> controls(KernelChoice kernel, List<Estimator> observables) {
    return kernel == KernelChoice.AUTO || kernel == KernelChoice.SCALAR
        ? RingControls.of(sites, observables, kernel)
        : Model.super.controls(kernel, observables);
  }

  /** Both phases of the longest wave, and that of the centre of mass, which is slowest of all. */
  @Override
  public List<ToDoubleFunction<BitSet>> slowModes() {
    double[] cos = new double[sites];
    double[] sin = new double[sites];
    // Rounded, so that a constant does not change.
    Arrays.setAll(cos, site -> Math.rint(0x1p20 * StrictMath.cos(2 * Math.PI * site / sites)));
    Arrays.setAll(sin, site -> Math.rint(0x1p20 * StrictMath.sin(2 * Math.PI * site / sites)));
    return List.of(
        ones -> Bits.overlap(ones, cos),
        ones -> Bits.overlap(ones, sin),
        ones -> cos[(int) (ones.stream().asLongStream().sum() % sites)]);
  }

  @Override
  public double nanoseconds(boolean jump) {
    return jump ? (small ? 60 + sites / 2.0 : 350) : 20;
  }

  @Override
  public byte[] randomStart(RandomStream random) {
    return sites < LARGE ? dispersedStart(random) : LongWaves.draw(sites, random);
  }

  @Override
  public boolean startsSettled(List<Estimator> estimators) {
    return sites >= LARGE
        && estimators.stream()
            .allMatch(
                estimator ->
                    estimator.isEnergy() || (estimator instanceof Zz zz && zz.distance() <= 16));
  }

  @Override
  public byte[] dispersedStart(RandomStream random) {
    return Bits.random(sites, sites / 2, random);
  }

  @Override
  public Optional<String> objectionTo(byte[] bits) {
    return Bits.objectionToWeight(bits, sites / 2);
  }

  @Override
  public void logAmplitude(byte[] bits, MutableComplex result) {
    double[] logChord = ring().logChord;
    double log = 0;
    int sign = 0;
    for (int i = 0; i < sites; i++) {
      sign ^= i & bits[i];
      for (int j = 0; j < i && bits[i] == 1; j++) {
        log += bits[j] * logChord[i - j];
      }
    }
    result.set(2 * Bits.weight(bits) == sites ? log : Double.NEGATIVE_INFINITY, sign * Math.PI);
  }

  /** L! L^N / (2^N N!), with N = L / 2. */
  @Override
  public OptionalDouble logNorm() {
    double half = sites / 2.0;
    return OptionalDouble.of(
        Gamma.logGamma(sites + 1) + half * Math.log(half) - Gamma.logGamma(half + 1));
  }

  @Override
  public Optional<Function<RandomStream, byte[]>> exactSampler() {
    return sites <= PfaffianSampler.MAX_SITES
        ? Optional.of(new PfaffianSampler(sites))
        : Optional.empty();
  }

  /** The tables are too large to ship, or to keep for every size of a long sweep. */
  Ring ring() {
    SoftReference<Ring> kept = ring;
    Ring built = kept == null ? null : kept.get();
    if (built == null) {
      built = new Ring(sites);
      ring = new SoftReference<>(built);
    }
    return built;
  }
}
