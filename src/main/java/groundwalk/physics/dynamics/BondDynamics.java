package groundwalk.physics.dynamics;

import static groundwalk.physics.dynamics.LaneSearch.below;
import static groundwalk.physics.state.BondState.LANES;

import groundwalk.core.RandomStream;
import groundwalk.core.Simd;
import groundwalk.core.Unpacker;
import groundwalk.physics.operator.Bonds;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.state.BondState;
import groundwalk.physics.state.ForwardingWalker;
import groundwalk.physics.state.Walker;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The lattice kernel: after each jump it evaluates all moves together, and sums their rates lane by
 * lane. It is its own walker, so that the sums follow every move.
 */
final class BondDynamics extends ForwardingWalker implements GuidedDynamics {
  private final BondKernel tables;
  private final BondState.BondWalker walker;
  private final boolean vectorised;
  private final Rates rates;

  /** Twice the rates, summed from each row to the last; then zeros up to a power of two of rows. */
  private final double[] sums;

  private final double[] entrySums = new double[LANES];
  private final int firstStep;
  private final LaneSearch lanes = new LaneSearch();
  private final byte[] bits;
  private long diagonal;
  private double offDiagonal;
  private double twiceTotal;

  BondDynamics(BondKernel tables, BondState.BondWalker walker, boolean vectorised, Rates rates) {
    super(walker);
    this.tables = tables;
    this.walker = walker;
    this.vectorised = vectorised;
    this.rates = rates;
    firstStep = Integer.highestOneBit(tables.firsts.length);
    sums = new double[2 * firstStep];
    bits = walker.bits();
    for (int site = 0; site < bits.length; site++) {
      diagonal += (1 - 2 * bits[site]) * (2 * tables.fields[site] + tables.coupled(site, bits));
    }
    diagonal /= 2;
    evaluate();
  }

  @Override
  public Walker walker() {
    return this;
  }

  @Override
  public String kernel() {
    return vectorised ? "vector" : "scalar";
  }

  @Override
  public double localEnergy() {
    return tables.constant + diagonal * tables.unit + offDiagonal;
  }

  @Override
  public double totalRate() {
    return twiceTotal / 2;
  }

  @Override
  public double plan(RandomStream random, Flips next) {
    next.clear();
    if (!Double.isFinite(twiceTotal)) {
      throw GuidedDynamics.overflow(bits);
    }
    if (twiceTotal == 0) {
      return Double.POSITIVE_INFINITY;
    }
    int at;
    double left;
    // Once in 10^16 draws, rounding ends the search on a lane without a rate.
    do {
      double target = random.uniform() * twiceTotal;
      at = lanes.find(target);
      left = target - lanes.before(at);
    } while (!(left < sums[at]));
    for (int step = firstStep; step >= LANES; step >>= 1) {
      at += step & below(left, sums[at + step]);
    }
    next.add(tables.firsts[at]);
    if (tables.seconds[at] != Bonds.NONE) {
      next.add(tables.seconds[at]);
    }
    return 2 * random.exponential() / twiceTotal;
  }

  @Override
  public void move(Flips flips) {
    for (int k = 0; k < flips.count(); k++) {
      int site = flips.site(k);
      diagonal += (4 * bits[site] - 2) * (tables.fields[site] + tables.coupled(site, bits));
      bits[site] ^= 1;
    }
    flips.applyTo(bits);
    walker.move(flips);
    evaluate();
  }

  private void evaluate() {
    walker.evaluate(sums);
    int count = tables.firsts.length;
    // Twice a rate is |entry| - entry at fixed node, and else twice |entry|.
    double size = rates == Rates.FIXED_NODE ? 1 : 2;
    for (int lane = 0; lane < LANES; lane += vectorised ? Vectors.WIDTH : 1) {
      if (vectorised) {
        Vectors.accumulate(sums, count, size, entrySums, lane);
        continue;
      }
      entrySums[lane] = 0;
      for (int at = count - LANES + lane; at >= 0; at -= LANES) {
        entrySums[lane] += sums[at];
        sums[at] = sums[at + LANES] + (Math.abs(sums[at]) * size + sums[at] * (size - 2));
      }
    }
    twiceTotal = lanes.accumulate(sums, 0);
    offDiagonal = rates == Rates.MODULUS ? -twiceTotal / 2 : LaneSearch.sum(entrySums, 0);
  }

  @Override
  public void copyFrom(Walker other) {
    super.copyFrom(other);
    diagonal = ((BondDynamics) other).diagonal;
    evaluate();
  }

  @Override
  public void restore(Unpacker in) {
    super.restore(in);
    evaluate();
  }

  private static final class Vectors {
    private static final VectorSpecies<Double> SPECIES = Simd.Species.DOUBLES;
    static final int WIDTH = SPECIES.length();

    static void accumulate(double[] sums, int count, double size, double[] entrySums, int lane) {
      DoubleVector entries = DoubleVector.zero(SPECIES);
      DoubleVector rates = entries;
      DoubleVector sizes = DoubleVector.broadcast(SPECIES, size);
      DoubleVector signs = DoubleVector.broadcast(SPECIES, size - 2);
      for (int row = 0; row < count; row += LANES) {
        int at = count - LANES + lane - row;
        DoubleVector entry = DoubleVector.fromArray(SPECIES, sums, at);
        entries = entries.add(entry);
        rates = rates.add(entry.abs().fma(sizes, entry.mul(signs)));
        rates.intoArray(sums, at);
      }
      entries.intoArray(entrySums, lane);
    }
  }
}
