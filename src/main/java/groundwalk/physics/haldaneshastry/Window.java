package groundwalk.physics.haldaneshastry;

import groundwalk.core.MutableComplex;
import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.state.Walker;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A walker whose hop renews only the bounds near it, and those that many hops have worn out. Its
 * ratios come from the bits alone.
 */
final class Window implements Walker {
  /** Below the snapshots' own limit, so that a chain on the edge does not go back and forth. */
  private static final double ENTRY_LOG = 0.9 * Snapshots.LARGEST_LOG * Taper.UNIT;

  /** A hop this close to the next lane changes that one more than the lane before. */
  private static final int LEAN = 12;

  /** A ticket's size over a lane's mean bound. */
  private static final double TICKET = 1.3;

  final Field field;
  final Snapshots snapshots;
  final Lanes lanes;
  final Tickets tickets;
  final Potential potential;

  /** At least the sums of A and of B over the ring's lanes. */
  double allFilled;

  double allEmpty;

  /** The proposals that remain until those sums and the tickets are tightened. */
  int untilTight;

  private final Ring ring;
  private final Taper taper;
  private final Grid grid;
  private final byte[] bits;
  private boolean inRange;

  Window(Ring ring, byte[] start, boolean vectorised) {
    this.ring = ring;
    taper = ring.taper();
    bits = start.clone();
    field = new Field(taper, vectorised);
    snapshots = new Snapshots(ring, field, vectorised);
    lanes = new Lanes(ring, snapshots, vectorised);
    tickets = new Tickets(taper.lanes);
    grid = field.grid;
    potential = new Potential(ring.potential(), bits);
    refresh();
  }

  @Override
  public byte[] bits() {
    return bits;
  }

  /** Whether the field and the bounds are current. Far from equilibrium they would overflow. */
  boolean inRange() {
    return inRange;
  }

  @Override
  public void ratio(Flips flips, MutableComplex result) {
    ring.ratio(bits, flips, potential::at, result);
  }

  @Override
  public void move(Flips flips) {
    flips.applyTo(bits);
    potential.move(flips);
    if (inRange && flips.count() == 2) {
      hop(flips.site(0), flips.site(1));
    } else {
      refresh();
    }
  }

  /** Bond by bond, the short way round. */
  private void hop(int first, int second) {
    int sites = bits.length;
    int ahead = second > first ? second - first : second - first + sites;
    int bond = 2 * ahead <= sites ? first : second;
    int direction = 1 - 2 * bits[bond];
    // The two nearest lanes are renewed unasked, which saves a search for them.
    int lane = Math.max(1, Lanes.of(bond + LEAN));
    grid.exempt(lane - 1);
    grid.exempt(lane);
    boolean worn = field.cross(bond, direction);
    for (int left = Math.min(ahead, sites - ahead); left > 1; left--) {
      bond = bond + 1 < sites ? bond + 1 : 0;
      worn = field.cross(bond, direction);
    }
    for (; lane < taper.points; lane = worn ? grid.firstWornOut() : taper.points) {
      if (lane >= 0 && lane < taper.allLanes) {
        renew(Math.max(0, lane - 1));
      } else {
        grid.exempt(lane);
      }
    }
  }

  /** A lane and the next, with the tickets for every bound that their sums enter. */
  private void renew(int first) {
    double filled = both(lanes.filled, first);
    double empty = both(lanes.empty, first);
    snap(first);
    // What was there may have been huge, so its rounding stays in.
    allFilled += both(lanes.filled, first) - filled + 0x1p-48 * allFilled;
    allEmpty += both(lanes.empty, first) - empty + 0x1p-48 * allEmpty;
    int from = Math.max(0, first - taper.ahead);
    int to = Math.min(first + 1, taper.lanes - 1);
    boolean uncovered =
        lanes.bound(from, to, tickets.covered) || farRate() > tickets.covered[tickets.far];
    if (uncovered && inRange && !cover(from, to)) {
      tighten();
    }
  }

  private static double both(float[] sums, int first) {
    return (double) sums[first] + sums[first + 1];
  }

  private void snap(int first) {
    inRange &= snapshots.take(first);
    grid.renew(first);
    grid.renew(first + 1);
    lanes.sum(first);
  }

  /** The bound on all hops beyond the lanes' look-ahead. */
  double farRate() {
    return lanes.ceilings[taper.ahead + 1] * allFilled * allEmpty;
  }

  private boolean cover(int first, int last) {
    boolean enough = tickets.cover(tickets.far, farRate());
    for (int lane = first; lane <= last && enough; lane++) {
      enough = tickets.cover(lane, lanes.rates[lane]);
    }
    return enough;
  }

  void tighten() {
    allFilled = 0;
    allEmpty = 0;
    double rate = 0;
    for (int lane = 0; lane < taper.allLanes; lane++) {
      allFilled += lanes.filled[lane];
      allEmpty += lanes.empty[lane];
      rate += lane < taper.lanes ? lanes.rates[lane] : 0;
    }
    tickets.clear(TICKET * (rate + farRate()) / taper.lanes);
    cover(0, taper.lanes - 1);
    untilTight = 16 * taper.lanes + 64;
  }

  private void refresh() {
    double[] logs = potential.all();
    double mean = Arrays.stream(logs, 0, bits.length).sum() / bits.length;
    double scale = snapshots.scale * Taper.UNIT;
    inRange =
        IntStream.range(0, bits.length)
            .allMatch(
                site -> Math.abs((1 - 2 * bits[site]) * (logs[site] - mean) + scale) < ENTRY_LOG);
    if (inRange) {
      field.reset(bits);
      pairs().forEach(this::snap);
      lanes.bound(0, taper.lanes - 1, tickets.covered);
      tighten();
    }
  }

  /** The first lanes of pairs that cover them all. */
  private IntStream pairs() {
    return IntStream.range(0, (taper.allLanes + 1) / 2)
        .map(pair -> Math.min(2 * pair, taper.allLanes - 2));
  }

  @Override
  public void save(Packer out) {
    grid.save(out.putInt(inRange ? -1 : -2).putInts(snapshots.weights));
    out.putInt(untilTight);
    tickets.save(out.putDouble(allFilled).putDouble(allEmpty));
  }

  /** A count from zero up marks the exact weights of format 1 or 2; the fresh caches then stand. */
  @Override
  public void restore(Unpacker in) {
    int mark = in.getInt();
    if (mark >= 0) {
      in.getInt();
      in.getDoubles();
      return;
    }
    if (!inRange && mark == -1) {
      field.reset(bits);
    }
    inRange = mark == -1;
    in.getInts(snapshots.weights);
    grid.restore(in);
    pairs().forEach(lanes::sum);
    lanes.bound(0, taper.lanes - 1, tickets.covered);
    untilTight = in.getInt();
    allFilled = in.getDouble();
    allEmpty = in.getDouble();
    tickets.restore(in);
  }
}
