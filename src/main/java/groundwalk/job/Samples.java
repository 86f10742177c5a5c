package groundwalk.job;

import groundwalk.core.Bits;
import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Bit strings with the chain times at which they were taken, packed eight sites to a byte. */
public final class Samples {
  private static final int BLOCK_BYTES = 1 << 18;

  private Packer block = new Packer();
  private int bytes;

  public record Sample(double time, String bits) {}

  public void add(double time, byte[] bits) {
    byte[] packed = Bits.pack(bits);
    block.putDouble(time).putBytes(packed);
    bytes += Double.BYTES + packed.length;
  }

  public boolean isFull() {
    return bytes >= BLOCK_BYTES;
  }

  /** Hands over the samples taken since the last call, if any. */
  public Optional<byte[]> drain() {
    if (bytes == 0) {
      return Optional.empty();
    }
    byte[] full = block.putDouble(Double.NaN).finish();
    block = new Packer();
    bytes = 0;
    return Optional.of(full);
  }

  public static List<Sample> unpack(byte[] block, int sites) {
    List<Sample> samples = new ArrayList<>();
    Unpacker in = new Unpacker(block);

    for (double time = in.getDouble(); !Double.isNaN(time); time = in.getDouble()) {
      samples.add(new Sample(time, Bits.format(Bits.unpack(in.getBytes(), sites))));
    }
    return samples;
  }
}
