package groundwalk.physics.haldaneshastry;

import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import java.util.Arrays;

/**
 * Draws among weights with no search. Each owner holds tickets of one size, enough to cover its
 * weight. A point of a random ticket counts if it falls within that weight.
 */
final class Tickets {
  private static final int OWNER_BITS = 12;

  /** The owner of the hops beyond the lanes' look-ahead. The others are the ring's lanes. */
  final int far;

  /** By owner: the sizes of its tickets, added up. */
  final float[] covered;

  float size;
  int count;

  /** Each is its owner, and above that how many the owner held before. */
  private final int[] tickets;

  Tickets(int lanes) {
    far = lanes + Taper.PADDING;
    covered = new float[far + 1];
    Arrays.fill(covered, lanes, far, Float.POSITIVE_INFINITY);
    tickets = new int[4 * lanes];
  }

  /** Takes all tickets back. The size is cut to eight bits, so that its multiples are exact. */
  void clear(double wanted) {
    size = Float.intBitsToFloat(Float.floatToRawIntBits((float) wanted) & -(1 << 16));
    count = 0;
    Arrays.fill(covered, 0, far - Taper.PADDING, 0);
    covered[far] = 0;
  }

  /** Returns false if the tickets have run out. */
  boolean cover(int owner, double weight) {
    while (covered[owner] < weight) {
      if (count == tickets.length) {
        return false;
      }
      tickets[count++] = owner | (int) (covered[owner] / size) << OWNER_BITS;
      covered[owner] += size;
    }
    return true;
  }

  int owner(int ticket) {
    return tickets[ticket] & ((1 << OWNER_BITS) - 1);
  }

  /** Where a share of this ticket lies within its owner's weight. */
  double point(int ticket, double share) {
    return ((tickets[ticket] >> OWNER_BITS) + share) * size;
  }

  void save(Packer out) {
    out.putDouble(size).putInt(count).putInts(tickets);
  }

  void restore(Unpacker in) {
    clear(in.getDouble());
    count = in.getInt();
    in.getInts(tickets);
    for (int ticket = 0; ticket < count; ticket++) {
      covered[owner(ticket)] += size;
    }
  }
}
