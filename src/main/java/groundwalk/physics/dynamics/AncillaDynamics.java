package groundwalk.physics.dynamics;

import groundwalk.core.MutableComplex;
import groundwalk.core.Packer;
import groundwalk.core.RandomStream;
import groundwalk.core.Unpacker;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.state.ForwardingWalker;
import groundwalk.physics.state.State;
import groundwalk.physics.state.Walker;

/**
 * The fixed-node chain of Lemma 1's real system, seen without its ancilla. Summed over the ancilla
 * its distribution is |psi|^2, so observables are measured as usual. Nothing observes the ancilla,
 * so it takes its next value as soon as a move is planned.
 */
public final class AncillaDynamics extends ForwardingWalker implements Dynamics {
  private static final int UNDRAWN = -1;

  private final State state;
  private final int ancillaSite;
  private final byte[] extended;
  private final Dynamics real;
  private final Flips planned;
  private final Flips visible;
  private final MutableComplex phase = new MutableComplex();
  private int ancilla = UNDRAWN;

  public AncillaDynamics(Operator hamiltonian, State state, byte[] bits) {
    super(state.walker(bits));
    this.state = state;
    ancillaSite = bits.length;
    extended = new byte[bits.length + 1];
    planned = new Flips(extended.length);
    visible = new Flips(bits.length);
    real = new GenericDynamics(new AncillaOperator(hamiltonian, state), new RealPart());
  }

  @Override
  public Walker walker() {
    return this;
  }

  @Override
  public String kernel() {
    return "ancilla";
  }

  @Override
  public double plan(RandomStream random, Flips next) {
    state.logAmplitude(bits(), phase);
    phase.setExp(0, phase.im);
    if (ancilla == UNDRAWN) {
      ancilla = random.uniform() < phase.re * phase.re ? 0 : 1;
    }
    System.arraycopy(bits(), 0, extended, 0, ancillaSite);
    extended[ancillaSite] = (byte) ancilla;
    double held = real.plan(random, planned);
    ancilla = split(planned, next);
    return held;
  }

  /** Copies the system's flips, and returns the ancilla's value after all of them. */
  private int split(Flips all, Flips system) {
    int after = ancilla;
    system.clear();
    for (int k = 0; k < all.count(); k++) {
      if (all.site(k) == ancillaSite) {
        after ^= 1;
      } else {
        system.add(all.site(k));
      }
    }
    return after;
  }

  @Override
  public void save(Packer out) {
    super.save(out.putInt(ancilla));
  }

  @Override
  public void restore(Unpacker in) {
    ancilla = in.getInt();
    super.restore(in);
  }

  /** Ratios of Re(psi)|0> + Im(psi)|1>. */
  private final class RealPart implements Walker {
    @Override
    public byte[] bits() {
      return extended;
    }

    @Override
    public void ratio(Flips flips, MutableComplex result) {
      int after = split(flips, visible);
      result.set(1, 0);
      if (visible.count() > 0) {
        AncillaDynamics.this.ratio(visible, result);
      }
      result.multiply(phase.re, phase.im);
      result.set((after == 0 ? result.re : result.im) / (ancilla == 0 ? phase.re : phase.im), 0);
    }

    @Override
    public void move(Flips flips) {
      throw new UnsupportedOperationException("only the system's walker moves");
    }
  }
}
