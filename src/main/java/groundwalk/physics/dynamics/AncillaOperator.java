package groundwalk.physics.dynamics;

import groundwalk.core.MutableComplex;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.state.State;
import java.util.Arrays;

/**
 * Lemma 1's Hamiltonian, whose unique ground state is Re(psi)|0> + Im(psi)|1>. The ancilla is the
 * last site. An entry of H rotates it as multiplying a complex number would, and a projector on the
 * direction across psi's phase lifts the second copy of the state by one.
 */
public record AncillaOperator(Operator system, State state) implements Operator {
  private double phase(byte[] systemBits) {
    MutableComplex log = new MutableComplex();
    state.logAmplitude(systemBits, log);
    return log.im;
  }

  @Override
  public double diagonal(byte[] bits) {
    byte[] own = Arrays.copyOf(bits, state.sites());
    double across = bits[own.length] == 0 ? StrictMath.sin(phase(own)) : StrictMath.cos(phase(own));
    return system.diagonal(own) + across * across;
  }

  @Override
  public void connect(byte[] bits, Flips scratch, Visitor visitor) {
    int ancilla = state.sites();
    byte[] own = Arrays.copyOf(bits, ancilla);
    system.connect(
        own,
        scratch,
        (flips, re, im) -> {
          if (re != 0) {
            visitor.visit(flips, re, 0);
          }
          if (im != 0) {
            flips.add(ancilla);
            visitor.visit(flips, bits[ancilla] == 0 ? im : -im, 0);
          }
        });
    scratch.clear();
    scratch.add(ancilla);
    visitor.visit(scratch, -StrictMath.sin(2 * phase(own)) / 2, 0);
  }

  @Override
  public long connections() {
    return 2 * system.connections() + 1;
  }

  @Override
  public double magnitude() {
    return system.magnitude() + 1;
  }

  @Override
  public boolean isReal() {
    return true;
  }

  @Override
  public int locality() {
    return state.sites() + 1;
  }
}
