package groundwalk.physics.state;

import groundwalk.core.Bits;
import groundwalk.core.ComplexArray;
import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.physics.operator.Entries;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.Operator;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Stream;

/** A state given by all its amplitudes. Site k is bit k of an index. */
public final class VectorState implements State {
  private static final int BLOCK = 256;
  private static final double NEGLIGIBLE = 1e-8;

  private final int sites;
  private final ComplexArray amplitudes;

  /** The probability of all blocks of indices before each, not normalised. */
  private final double[] cumulative;

  /** Keeps the array, whose length is a power of two. */
  public VectorState(ComplexArray amplitudes) {
    this.amplitudes = amplitudes;
    sites = Integer.numberOfTrailingZeros(amplitudes.length());
    cumulative = new double[(amplitudes.length() + BLOCK - 1) / BLOCK + 1];
    for (int block = 0; block + 1 < cumulative.length; block++) {
      double sum = 0;
      for (int index = block * BLOCK;
          index < Math.min(amplitudes.length(), (block + 1) * BLOCK);
          index++) {
        sum += weight(index);
      }
      cumulative[block + 1] = cumulative[block] + sum;
    }
  }

  public double re(int index) {
    return amplitudes.re[index];
  }

  public double im(int index) {
    return amplitudes.im(index);
  }

  private double weight(int index) {
    return amplitudes.norm(index);
  }

  public double probability(int index) {
    return weight(index) / cumulative[cumulative.length - 1];
  }

  /** {@code <psi|O|psi>}, summed over the whole vector. */
  public double expectation(Operator operator) {
    Entries entries = new Entries(operator);
    double sum = 0;
    for (int x = 0; x < amplitudes.length(); x++) {
      if (weight(x) > 0) {
        operator.column(x, sites, entries);
        sum += weight(x) * entries.diagonal;
        for (int k = 0; k < entries.count; k++) {
          int y = entries.rows[k];
          sum +=
              entries.re[k] * (re(y) * re(x) + im(y) * im(x))
                  + entries.im[k] * (im(y) * re(x) - re(y) * im(x));
        }
      }
    }
    return sum / cumulative[cumulative.length - 1];
  }

  /**
   * Whether half its bits are 1 and raising the total spin annihilates it, as far as a solver can
   * make it so.
   */
  public boolean isSinglet() {
    double stray = 0;
    for (int index = 0; index < amplitudes.length(); index++) {
      int excess = 2 * Integer.bitCount(index) - sites;
      double re = 0;
      double im = 0;
      for (int site = 0; site < sites && excess == -2; site++) {
        re += (~index >> site & 1) * re(index | 1 << site);
        im += (~index >> site & 1) * im(index | 1 << site);
      }
      stray += re * re + im * im + (excess == 0 ? 0 : weight(index));
    }

    return stray < 1e-17 * cumulative[cumulative.length - 1];
  }

  /** The mean of Z_k Z_(k + distance) over the ring. */
  public double zz(int distance) {
    double sum = 0;
    for (int index = 0; index < amplitudes.length(); index++) {
      int turned =
          ((index >> distance) | (index << (sites - distance))) & (amplitudes.length() - 1);
      sum += probability(index) * (sites - 2 * Integer.bitCount(index ^ turned));
    }
    return sum / sites;
  }

  @Override
  public int sites() {
    return sites;
  }

  @Override
  public void logAmplitude(byte[] bits, MutableComplex result) {
    int index = Bits.index(bits);
    result.set(StrictMath.log(weight(index)) / 2, StrictMath.atan2(im(index), re(index)));
  }

  @Override
  public Optional<VectorState> vector() {
    return Optional.of(this);
  }

  @Override
  public OptionalDouble logNorm() {
    return OptionalDouble.of(Math.log(cumulative[cumulative.length - 1]));
  }

  /** Drawn from |psi|^2, so that rounding left in another symmetry sector is never a start. */
  @Override
  public byte[] randomStart(RandomStream random) {
    while (true) {
      double target = random.uniform() * cumulative[cumulative.length - 1];
      int found = Arrays.binarySearch(cumulative, 0, cumulative.length - 1, target);
      int block = found >= 0 ? found : -found - 2;
      target -= cumulative[block];
      for (int index = block * BLOCK;
          index < Math.min(amplitudes.length(), (block + 1) * BLOCK);
          index++) {
        target -= weight(index);
        if (target < 0) {
          return Bits.ofIndex(index, sites);
        }
      }
    }
  }

  @Override
  public boolean isNegligible(byte[] bits) {
    return probability(Bits.index(bits)) * amplitudes.length() < NEGLIGIBLE;
  }

  @Override
  public byte[] dispersedStart(RandomStream random) {
    return Stream.generate(() -> Bits.random(sites, random))
        .limit(1 << 16)
        .filter(bits -> !isNegligible(bits))
        .findFirst()
        .orElseGet(() -> randomStart(random));
  }

  @Override
  public Optional<Function<RandomStream, byte[]>> exactSampler() {
    return Optional.of(this::randomStart);
  }

  @Override
  public Optional<String> objectionTo(byte[] bits) {
    return weight(Bits.index(bits)) > 0
        ? Optional.empty()
        : Optional.of("the state's amplitude there is zero, or mere rounding");
  }

  @Override
  public Walker walker(byte[] start) {
    byte[] bits = start.clone();
    return new Walker() {
      private int index = Bits.index(bits);
      private double perWeight = 1 / weight(index);

      @Override
      public byte[] bits() {
        return bits;
      }

      @Override
      public void ratio(Flips flips, MutableComplex result) {
        int other = index ^ flips.mask();
        result.set(re(other), im(other));
        result.multiply(re(index) * perWeight, -im(index) * perWeight);
      }

      @Override
      public void move(Flips flips) {
        flips.applyTo(bits);
        index ^= flips.mask();
        perWeight = 1 / weight(index);
      }
    };
  }
}
