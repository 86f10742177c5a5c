package groundwalk.physics.state;

import groundwalk.core.ComplexArray;
import groundwalk.core.MutableComplex;
import groundwalk.core.Packer;
import groundwalk.core.RandomStream;
import groundwalk.core.Unpacker;
import groundwalk.physics.operator.Flips;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The state psi(x) = sum over k of c_k psi_k(x). A walker keeps each term's share w_k = c_k
 * psi_k(x) / psi(x), so a ratio is the sum of w_k times the term's own ratio.
 */
public record StateSum(ComplexArray coefficients, List<State> terms) implements State {
  /** Of the largest term: a sum below this is the rounding of terms that cancel. */
  static final double CANCELLED = 1e-12;

  /** A share that falls by more than this in one move has lost its digits, or is zero. */
  private static final double LEAST_RATIO = 1e-6;

  private static final int MOVES_BETWEEN_REFRESHES = 4096;

  @Override
  public int sites() {
    return terms.get(0).sites();
  }

  @Override
  public byte[] randomStart(RandomStream random) {
    return Guesses.inSupport(
        this,
        attempt -> terms.get(random.below(terms.size())).randomStart(random),
        "the terms of the state cancel at %d strings; choose another sector");
  }

  @Override
  public void logAmplitude(byte[] bits, MutableComplex result) {
    ComplexArray logs = ComplexArray.zeros(terms.size(), true);
    for (int k = 0; k < terms.size(); k++) {
      logTerm(k, bits, result);
      logs.set(k, result.re, result.im);
    }
    logOfSum(logs, result);
  }

  /** Takes the logs of the terms. */
  static void logOfSum(ComplexArray logs, MutableComplex result) {
    ComplexArray scaled = logs.exponentials();
    result.set(0, 0);
    IntStream.range(0, logs.length()).forEach(k -> result.add(scaled, k, 1));
    double size = Math.sqrt(result.norm());
    if (size > CANCELLED) {
      result.set(
          Arrays.stream(logs.re).max().orElseThrow() + StrictMath.log(size),
          StrictMath.atan2(result.im, result.re));
    } else {
      result.set(Double.NEGATIVE_INFINITY, 0);
    }
  }

  private void logTerm(int k, byte[] bits, MutableComplex result) {
    terms.get(k).logAmplitude(bits, result);
    result.set(
        result.re + StrictMath.log(coefficients.norm(k)) / 2,
        result.im + StrictMath.atan2(coefficients.im(k), coefficients.re[k]));
  }

  @Override
  public double ratioNanoseconds() {
    return terms.stream().mapToDouble(State::ratioNanoseconds).sum();
  }

  @Override
  public double walkerBytes() {
    return terms.stream().mapToDouble(State::walkerBytes).sum();
  }

  @Override
  public Walker walker(byte[] bits) {
    return new Walk(bits);
  }

  private final class Walk implements Walker {
    private final byte[] bits;

    /** Null for a term that is zero here; its part of a ratio then takes a whole amplitude. */
    private final @Nullable Walker[] walkers = new Walker[terms.size()];

    private final ComplexArray shares = ComplexArray.zeros(terms.size(), true);

    /** Of psi here. It is current whenever a term is zero. */
    private final MutableComplex log = new MutableComplex();

    private final MutableComplex part = new MutableComplex();
    private int moves;

    Walk(byte[] start) {
      bits = start.clone();
      refresh();
    }

    private void refresh() {
      logAmplitude(bits, log);
      for (int k = 0; k < walkers.length; k++) {
        logTerm(k, bits, part);
        part.setExp(part.re - log.re, part.im - log.im);
        shares.set(k, part.re, part.im);
        walkers[k] = part.norm() > 0 ? terms.get(k).walker(bits) : null;
      }
      moves = 0;
    }

    /** Sets {@link #part} to c_k psi_k(y) / psi(x). */
    private void term(int k, Flips flips) {
      Walker walker = walkers[k];
      if (walker == null) {
        flips.applyTo(bits);
        logTerm(k, bits, part);
        flips.applyTo(bits);
        part.setExp(part.re - log.re, part.im - log.im);
      } else {
        walker.ratio(flips, part);
        part.multiply(shares, k);
      }
    }

    @Override
    public byte[] bits() {
      return bits;
    }

    @Override
    public void ratio(Flips flips, MutableComplex result) {
      result.set(0, 0);
      double largest = 0;
      for (int k = 0; k < walkers.length; k++) {
        term(k, flips);
        result.set(result.re + part.re, result.im + part.im);
        largest = Math.max(largest, part.norm());
      }
      if (result.norm() <= CANCELLED * CANCELLED * largest) {
        result.set(0, 0);
      }
    }

    @Override
    public void move(Flips flips) {
      boolean sound = ++moves < MOVES_BETWEEN_REFRESHES;
      double re = 0;
      double im = 0;
      for (int k = 0; k < walkers.length && sound; k++) {
        term(k, flips);
        sound = walkers[k] != null && part.norm() > LEAST_RATIO * LEAST_RATIO * shares.norm(k);
        shares.set(k, part.re, part.im);
        re += part.re;
        im += part.im;
      }
      flips.applyTo(bits);
      if (!sound) {
        refresh();
        return;
      }
      for (int k = 0; k < walkers.length; k++) {
        shares.setQuotient(k, shares.re[k], shares.im(k), re, im);
        Objects.requireNonNull(walkers[k]).move(flips);
      }
    }

    @Override
    public void save(Packer out) {
      shares.save(out.putInt(moves));
      Stream.of(walkers).filter(Objects::nonNull).forEach(walker -> walker.save(out));
    }

    @Override
    public void restore(Unpacker in) {
      moves = in.getInt();
      shares.restore(in);
      Stream.of(walkers).filter(Objects::nonNull).forEach(walker -> walker.restore(in));
    }
  }
}
