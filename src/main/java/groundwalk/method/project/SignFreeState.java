package groundwalk.method.project;

import groundwalk.core.ComplexArray;
import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.Moves;
import groundwalk.physics.state.ForwardingWalker;
import groundwalk.physics.state.State;
import groundwalk.physics.state.Walker;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.Function;

/**
 * The modulus of a state, with the signs that its Hamiltonian's ground state is known to have.
 *
 * @param signs the sites on which a 1 gives a minus sign
 */
record SignFreeState(State own, BitSet signs) implements State {
  @Override
  public int sites() {
    return own.sites();
  }

  /** Gives a walker of the original state these signs. */
  Walker view(Walker walker) {
    return new ForwardingWalker(walker) {
      @Override
      public void ratio(Flips flips, MutableComplex result) {
        super.ratio(flips, result);
        result.set(signed(Math.sqrt(result.norm()), flips), 0);
      }

      @Override
      public void ratios(Moves moves, ComplexArray result) {
        walker.ratios(moves, result);
        for (int move = 0; move < moves.count(); move++) {
          result.set(move, signed(result.modulus(move), moves.get(move)), 0);
        }
      }

      @Override
      public int batchSize() {
        return walker.batchSize();
      }
    };
  }

  private double signed(double modulus, Flips flips) {
    double ratio = modulus;
    for (int k = 0; k < flips.count(); k++) {
      ratio = signs.get(flips.site(k)) ? -ratio : ratio;
    }
    return ratio;
  }

  @Override
  public Walker walker(byte[] bits) {
    return view(own.walker(bits));
  }

  @Override
  public void logAmplitude(byte[] bits, MutableComplex result) {
    own.logAmplitude(bits, result);
    result.im = Math.PI * signs.stream().map(site -> bits[site]).sum();
  }

  @Override
  public byte[] randomStart(RandomStream random) {
    return own.randomStart(random);
  }

  @Override
  public byte[] dispersedStart(RandomStream random) {
    return own.dispersedStart(random);
  }

  @Override
  public Optional<String> objectionTo(byte[] bits) {
    return own.objectionTo(bits);
  }

  @Override
  public boolean isNegligible(byte[] bits) {
    return own.isNegligible(bits);
  }

  @Override
  public boolean isBatched() {
    return own.isBatched();
  }

  @Override
  public double walkerBytes() {
    return own.walkerBytes();
  }

  @Override
  public Optional<Function<RandomStream, byte[]>> exactSampler() {
    return own.exactSampler();
  }
}
