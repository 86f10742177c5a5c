package groundwalk.physics.state;

import groundwalk.core.ComplexArray;
import groundwalk.core.MutableComplex;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.Moves;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A walker of a state whose every ratio needs a whole amplitude. It evaluates its own string in the
 * same batch as the neighbours, so that it carries no rounding from one position to the next.
 */
public final class BatchWalker implements Walker {
  /** A few units in the last place of pi in single precision. */
  private static final double ROUNDED_PHASE = 1e-6;

  /** Strings with their amplitudes over that of the first. Immutable, so copies share it. */
  record Batch(List<byte[]> strings, ComplexArray ratios) {
    /** Takes logs, among which those of the strings begin at an offset. */
    static Batch of(List<byte[]> strings, ComplexArray logs, int offset) {
      ComplexArray ratios = ComplexArray.zeros(strings.size(), true);
      for (int k = 0; k < strings.size(); k++) {
        setRatio(
            ratios,
            k,
            logs.re[offset + k] - logs.re[offset],
            logs.im(offset + k) - logs.im(offset));
      }
      return new Batch(strings, ratios);
    }
  }

  final State state;
  private final byte[] bits;
  private final byte[] trial;

  /** The last one. A position is often asked twice: for its energy, or after a resampling. */
  @Nullable Batch known;

  /** Log psi from a batch of one, for single ratios; NaN until it is needed. */
  private final MutableComplex here = new MutableComplex();

  public BatchWalker(State state, byte[] start) {
    this.state = state;
    bits = start.clone();
    trial = start.clone();
    here.re = Double.NaN;
  }

  /** A sign that is written as the phase pi, in single precision too, stays real. */
  private static void setRatio(ComplexArray ratios, int index, double log, double phase) {
    double halfTurns = Math.rint(phase / Math.PI);
    if (Math.abs(phase - Math.PI * halfTurns) < ROUNDED_PHASE) {
      ratios.set(index, ((long) halfTurns % 2 == 0 ? 1 : -1) * StrictMath.exp(log), 0);
    } else {
      ratios.setExp(index, log, phase);
    }
  }

  @Override
  public byte[] bits() {
    return bits;
  }

  @Override
  public void ratio(Flips flips, MutableComplex result) {
    if (Double.isNaN(here.re)) {
      state.logAmplitude(bits, here);
    }
    state.logAmplitude(flipped(bits, flips), result);
    ComplexArray ratio = ComplexArray.zeros(1, true);
    setRatio(ratio, 0, result.re - here.re, result.im - here.im);
    result.set(ratio.re[0], ratio.im(0));
  }

  @Override
  public void ratios(Moves moves, ComplexArray result) {
    Batch batch = known;
    if (batch == null || !holds(batch, moves)) {
      List<byte[]> strings = new ArrayList<>(List.of(bits.clone()));
      for (int move = 0; move < moves.count(); move++) {
        strings.add(flipped(bits, moves.get(move)));
      }
      ComplexArray logs = ComplexArray.zeros(strings.size(), true);
      state.logAmplitudes(strings, logs);
      batch = Batch.of(strings, logs, 0);
      known = batch;
    }
    for (int move = 0; move < moves.count(); move++) {
      result.set(move, batch.ratios.re[move + 1], batch.ratios.im(move + 1));
    }
  }

  private boolean holds(Batch batch, Moves moves) {
    boolean same =
        batch.strings.size() == moves.count() + 1 && Arrays.equals(batch.strings.get(0), bits);
    for (int move = 0; same && move < moves.count(); move++) {
      System.arraycopy(bits, 0, trial, 0, bits.length);
      moves.get(move).applyTo(trial);
      same = Arrays.equals(batch.strings.get(move + 1), trial);
    }
    return same;
  }

  static byte[] flipped(byte[] bits, Flips flips) {
    byte[] copy = bits.clone();
    flips.applyTo(copy);
    return copy;
  }

  @Override
  public int batchSize() {
    return Integer.MAX_VALUE;
  }

  @Override
  public void move(Flips flips) {
    flips.applyTo(bits);
    here.re = Double.NaN;
  }

  @Override
  public void copyFrom(Walker other) {
    BatchWalker source = (BatchWalker) other;
    System.arraycopy(source.bits, 0, bits, 0, bits.length);
    here.set(source.here.re, source.here.im);
    known = source.known;
  }
}
