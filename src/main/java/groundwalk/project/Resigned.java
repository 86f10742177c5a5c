package groundwalk.project;

import groundwalk.core.Generator;
import groundwalk.core.MutableComplex;
import groundwalk.dynamics.Dynamics;
import groundwalk.dynamics.GuidedDynamics;
import groundwalk.dynamics.KernelChoice;
import groundwalk.dynamics.Rates;
import groundwalk.lattice.Lattice;
import groundwalk.measure.Known;
import groundwalk.model.Classical;
import groundwalk.model.Model;
import groundwalk.model.Variant;
import groundwalk.operator.Flips;
import groundwalk.operator.Operator;
import groundwalk.state.ForwardingWalker;
import groundwalk.state.State;
import groundwalk.state.Walker;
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
record Resigned(Model own, BitSet signs) implements Model, State, Known {
  @Override
  public Operator hamiltonian() {
    return own.hamiltonian();
  }

  @Override
  public State state() {
    return this;
  }

  @Override
  public Known known() {
    return this;
  }

  @Override
  public OptionalInt ones() {
    return own.ones();
  }

  @Override
  public Optional<Classical> classical() {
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
      public double plan(Generator random, Flips next) {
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
  public byte[] randomStart(Generator random) {
    return own.state().randomStart(random);
  }

  @Override
  public byte[] dispersedStart(Generator random) {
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
  public Optional<Function<Generator, byte[]>> exactSampler() {
    return own.state().exactSampler();
  }
}
