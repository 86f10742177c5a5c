package groundwalk.physics.state;

import groundwalk.core.Simd;
import groundwalk.physics.operator.Bonds;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;

/** A real RBM for the lattice kernel. Each lane is a move, and takes its product over the units. */
final class RbmOnBonds implements BondState {
  static final int LARGEST_TABLE = 1 << 23;

  private final Rbm rbm;
  private final int hidden;
  private final Bonds.Move[] moves;

  /**
   * By row, unit and lane: what the move does to exp(theta), and to exp(-theta), if s = +1 first.
   */
  private final double[] factors;

  /** By lane and the two sites' bits: the entry, times the ratio of the visible fields. */
  private final double[] entriesByBits;

  RbmOnBonds(Rbm rbm, double[] weights, BitSet signs, Bonds bonds) {
    this.rbm = rbm;
    hidden = weights.length / rbm.sites;
    List<Bonds.Move> lanes = new ArrayList<>();
    for (Bonds.Move move : bonds.moves()) {
      boolean single = move.second() == Bonds.NONE;
      Stream.of(
              new Bonds.Move(move.first(), move.second(), single ? 0 : move.unequal(), 0),
              new Bonds.Move(move.first(), move.second(), 0, move.equal()))
          .filter(half -> half.unequal() != 0 || half.equal() != 0)
          .forEach(lanes::add);
    }
    while (lanes.size() % LANES != 0) {
      lanes.add(new Bonds.Move(0, 0, 0, 0));
    }
    moves = lanes.toArray(Bonds.Move[]::new);
    factors = new double[2 * hidden * moves.length];
    entriesByBits = new double[4 * moves.length];
    for (int lane = 0; lane < moves.length; lane++) {
      Bonds.Move move = moves[lane];
      int second = Math.max(0, move.second());
      int along = move.second() == Bonds.NONE ? 0 : move.equal() != 0 ? 1 : -1;
      for (int unit = 0; unit < hidden; unit++) {
        double change =
            -2 * (weights[move.first() * hidden + unit] + along * weights[second * hidden + unit]);
        factors[at(lane, unit)] = StrictMath.exp(change);
        factors[at(lane, unit) + LANES] = StrictMath.exp(-change);
      }
      int sign = signs.get(move.first()) == (along != 0 && signs.get(second)) ? 1 : -1;
      for (int pattern = 0; pattern < 4; pattern++) {
        double log =
            (4 * (pattern / 2) - 2) * (rbm.field.re[move.first()] + along * rbm.field.re[second]);
        double entry = along == 0 || pattern % 3 == 0 ? move.equal() : move.unequal();
        entriesByBits[4 * lane + pattern] = sign * entry * StrictMath.exp(log);
      }
    }
  }

  private int at(int lane, int unit) {
    return 2 * LANES * (lane / LANES * hidden + unit) + lane % LANES;
  }

  @Override
  public Bonds.Move[] moves() {
    return moves;
  }

  @Override
  public BondWalker walker(byte[] bits, boolean vectorised) {
    return new Walk((CachedWalker) rbm.walker(bits), vectorised);
  }

  private final class Walk extends ForwardingWalker implements BondWalker {
    private final boolean vectorised;
    private final double[] up;
    private final double[] down;
    private final double[] spins = new double[moves.length];

    Walk(CachedWalker shares, boolean vectorised) {
      super(shares);
      this.vectorised = vectorised && Simd.MASKS;
      up = shares.caches().get(0).re;
      down = shares.caches().get(1).re;
    }

    @Override
    public void evaluate(double[] entries) {
      byte[] bits = bits();
      for (int lane = 0; lane < moves.length; lane++) {
        int first = bits[moves[lane].first()];
        spins[lane] = 1 - 2 * first;
        entries[lane] =
            entriesByBits[4 * lane + 2 * first + bits[Math.max(0, moves[lane].second())]];
      }
      for (int lane = 0; lane < moves.length; lane += vectorised ? Vectors.WIDTH : 1) {
        if (vectorised) {
          Vectors.multiply(factors, at(lane, 0), up, down, spins, entries, lane);
          continue;
        }
        double[] own = spins[lane] < 0 ? down : up;
        double[] other = spins[lane] < 0 ? up : down;
        for (int unit = 0; unit < hidden; unit++) {
          entries[lane] *=
              factors[at(lane, unit)] * own[unit] + factors[at(lane, unit) + LANES] * other[unit];
        }
      }
    }
  }

  private static final class Vectors {
    private static final VectorSpecies<Double> SPECIES = Simd.Species.DOUBLES;
    static final int WIDTH = SPECIES.length();

    static void multiply(
        double[] factors,
        int start,
        double[] up,
        double[] down,
        double[] spins,
        double[] entries,
        int lane) {
      VectorMask<Double> negative = DoubleVector.fromArray(SPECIES, spins, lane).lt(0);
      DoubleVector product = DoubleVector.fromArray(SPECIES, entries, lane);
      for (int unit = 0; unit < up.length; unit++) {
        DoubleVector gain = DoubleVector.fromArray(SPECIES, factors, start + 2 * LANES * unit);
        DoubleVector loss =
            DoubleVector.fromArray(SPECIES, factors, start + 2 * LANES * unit + LANES);
        product =
            product.mul(
                gain.blend(loss, negative)
                    .mul(up[unit])
                    .add(loss.blend(gain, negative).mul(down[unit])));
      }
      product.intoArray(entries, lane);
    }
  }
}
