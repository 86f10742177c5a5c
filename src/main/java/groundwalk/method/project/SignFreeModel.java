package groundwalk.method.project;

import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.physics.dynamics.Dynamics;
import groundwalk.physics.dynamics.GuidedDynamics;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.dynamics.Rates;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.model.ClassicalOrder;
import groundwalk.physics.model.Model;
import groundwalk.physics.model.Variant;
import groundwalk.physics.observable.ExactAnswers;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.state.ForwardingWalker;
import groundwalk.physics.state.State;
import groundwalk.physics.state.Walker;
import java.util.BitSet;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;

/**
 * A model whose state has the modulus of another's, and the signs that its Hamiltonian is known to
 * have.
 *
 * @param signs the sites on which a 1 gives a minus sign
 */
public record SignFreeModel(Model own, BitSet signs) implements Model, State, ExactAnswers {
  @Override
  public Operator hamiltonian() {
    return own.hamiltonian();
  }

  @Override
  public State state() {
    return this;
  }

  @Override
  public ExactAnswers known() {
    return this;
  }

  @Override
  public OptionalInt ones() {
    return own.ones();
  }

  @Override
  public Optional<ClassicalOrder> classical() {
    return own.classical();
  }

  @Override
  public boolean isVariational() {
    return own.isVariational();
  }

  @Override
  public Variant variant() {
    return own.variant();
  }

  @Override
  public int sites() {
    return own.sites();
  }

  @Override
  public Optional<Lattice> lattice() {
    return own.lattice();
  }

  @Override
  public double timeUnit() {
    return own.timeUnit();
  }

  @Override
  public double nanoseconds(boolean jump) {
    return own.nanoseconds(jump);
  }

  /**
   * Its walker keeps the state's own signs, which the rates ignore; {@link #view} corrects them.
   */
  @Override
  public GuidedDynamics guided(byte[] bits, KernelChoice kernel, Rates rates) {
    return own.guided(bits, kernel, Rates.MODULUS);
  }

  @Override
  public Dynamics fixedNode(byte[] bits, KernelChoice kernel) {
    Dynamics inner = guided(bits, kernel, Rates.MODULUS);
    Walker walker = view(inner.walker());
    return new Dynamics() {
      @Override
      public Walker walker() {
        return walker;
      }

      @Override
      public double plan(RandomStream random, Flips next) {
        return inner.plan(random, next);
      }

      @Override
      public String kernel() {
        return inner.kernel();
      }
    };
  }

  Walker view(Walker walker) {
    return new ForwardingWalker(walker) {
      @Override
      public void ratio(Flips flips, MutableComplex result) {
        super.ratio(flips, result);
        double ratio = Math.sqrt(result.norm());
        for (int k = 0; k < flips.count(); k++) {
          ratio = signs.get(flips.site(k)) ? -ratio : ratio;
        }
        result.set(ratio, 0);
      }
    };
  }

  @Override
  public Walker walker(byte[] bits) {
    return view(own.state().walker(bits));
  }

  @Override
  public void logAmplitude(byte[] bits, MutableComplex result) {
    own.state().logAmplitude(bits, result);
    result.im = Math.PI * signs.stream().map(site -> bits[site]).sum();
  }

  @Override
  public byte[] randomStart(RandomStream random) {
    return own.state().randomStart(random);
  }

  @Override
  public byte[] dispersedStart(RandomStream random) {
    return own.state().dispersedStart(random);
  }

  @Override
  public Optional<String> objectionTo(byte[] bits) {
    return own.state().objectionTo(bits);
  }

  @Override
  public boolean isNegligible(byte[] bits) {
    return own.state().isNegligible(bits);
  }

  @Override
  public double walkerBytes() {
    return own.state().walkerBytes();
  }

  @Override
  public Optional<Function<RandomStream, byte[]>> exactSampler() {
    return own.state().exactSampler();
  }
}
