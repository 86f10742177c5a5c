package groundwalk.core;

import java.nio.ByteBuffer;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * A random stream: xoshiro256++ (Blackman and Vigna 2021), started from the SHA-256 hash of the
 * seed and the stream's name. Hashing puts streams at unrelated points of a period of 2^256.
 */
public final class RandomStream {
  private final Source source;
  private final ZigguratSampler.Exponential exponential;
  private final ZigguratSampler.NormalizedGaussian gaussian;

  private RandomStream(long[] state) {
    source = new Source(state);
    exponential = ZigguratSampler.Exponential.of(source);
    gaussian = ZigguratSampler.NormalizedGaussian.of(source);
  }

  public static RandomStream stream(long seed, String name) {
    long[] state = new long[4];

    ByteBuffer.wrap(DigestUtils.sha256(seed + "/" + name)).asLongBuffer().get(state);
    return new RandomStream(state);
  }

  public static RandomStream restore(Unpacker in) {
    return new RandomStream(new long[] {in.getLong(), in.getLong(), in.getLong(), in.getLong()});
  }

  public void save(Packer out) {
    source.save(out);
  }

  public long word() {
    return source.next();
  }

  /** Uniform on [0, 1). */
  public double uniform() {
    return (source.next() >>> 11) * 0x1p-53;
  }

  /** Uniform on 0 to {@code bound - 1}, to one part in 2^63 / bound. */
  public int below(int bound) {
    return (int) Math.multiplyHigh(source.next() >>> 1, 2L * bound);
  }

  public double exponential() {
    return exponential.sample();
  }

  public double gaussian() {
    return gaussian.sample();
  }

  /** Saves the four words itself, so that checkpoints do not depend on the library's layout. */
  private static final class Source extends XoShiRo256PlusPlus {
    Source(long[] state) {
      super(state);
    }

    void save(Packer out) {
      out.putLong(state0).putLong(state1).putLong(state2).putLong(state3);
    }
  }
}
