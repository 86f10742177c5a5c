package groundwalk.method.project;

import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import groundwalk.method.chain.Chain;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;

/**
 * The plain chain of the guide that runs beside a population's first island, between two legs.
 *
 * @param saved no bytes before it starts
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record GuideChain(byte[] saved, long jumps, String kernel) implements Serializable {
  static final GuideChain NONE = new GuideChain(new byte[0], 0, "");

  static GuideChain of(Chain chain) {
    return new GuideChain(chain.save(), chain.effort().jumps(), chain.kernel());
  }

  Chain chain(Projection projection, int number) {
    return Chain.restore(projection.chain().ensemble(), number, saved);
  }

  void save(Packer out) {
    out.putBytes(saved).putLong(jumps).putBytes(kernel.getBytes(StandardCharsets.UTF_8));
  }

  static GuideChain restore(Unpacker in) {
    return new GuideChain(
        in.getBytes(), in.getLong(), new String(in.getBytes(), StandardCharsets.UTF_8));
  }
}
