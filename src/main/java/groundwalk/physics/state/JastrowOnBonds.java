package groundwalk.physics.state;

import groundwalk.core.MutableComplex;
import groundwalk.core.Packer;
import groundwalk.core.Simd;
import groundwalk.core.Unpacker;
import groundwalk.physics.operator.Bonds;
import groundwalk.physics.operator.Flips;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;

/**
 * A real Jastrow state for the lattice kernel. The walker keeps q = s times the size of the ratio
 * for flipping each site. The product of two then holds both a move's ratio and, in its sign,
 * whether the bits are equal; so a jump is one pass over the sites and one over the moves.
 */
final class JastrowOnBonds implements BondState {
  static final int LARGEST_TABLE = 1 << 25;

  private final int sites;

  /** Rows of their own, because only loops over equal indices vectorise. */
  private final double[][] couplings;

  private final double[] field;
  private final BitSet signs;
  final Slots slots;

  /** exp(4 W) for each site and slot, then a row of ones. */
  private final double[] table;

  /** A move's entry is its product p times the first where p is negative, else the second. */
  final double[] whereUnequal;

  private final double[] whereEqual;

  JastrowOnBonds(double[] couplings, double[] field, BitSet signs, Slots slots) {

    this.field = field;
    this.signs = signs;
    this.slots = slots;
    sites = field.length;
    this.couplings = new double[sites][];
    Arrays.setAll(
        this.couplings, site -> Arrays.copyOfRange(couplings, site * sites, (site + 1) * sites));
    int width = slots.count();

    table = new double[(sites + 1) * width];
    Arrays.setAll(
        table,
        at ->
            at / width == sites || slots.sites[at % width] == Bonds.NONE
                ? 1
                : StrictMath.exp(4 * couplings[at / width * sites + slots.sites[at % width]]));
    whereUnequal = new double[slots.moves.length];
    whereEqual = new double[slots.moves.length];
    for (int lane = 0; lane < whereEqual.length; lane++) {
      Bonds.Move move = slots.moves[lane];
      boolean single = move.second() == Bonds.NONE;
      double mutual = single ? 1 : table[move.first() * width + move.second()];
      int sign = signs.get(move.first()) == (!single && signs.get(move.second())) ? 1 : -1;
      whereUnequal[lane] = -sign * move.unequal() / mutual;
      whereEqual[lane] = sign * move.equal() * mutual;
    }
  }

  @Override
  public Bonds.Move[] moves() {
    return slots.moves;
  }

  @Override
  public Walk walker(byte[] bits, boolean vectorised) {
    return new Walk(bits, vectorised);
  }

  final class Walk implements BondWalker {
    private final byte[] bits;
    private final boolean vectorised;
    final double[] q = new double[slots.count()];
    private int movesUntilRefresh;

    Walk(byte[] start, boolean vectorised) {
      bits = start.clone();
      this.vectorised = vectorised && Simd.MASKS;
      refresh();
    }

    private void refresh() {
      Arrays.fill(q, 1);
      double[] sums = field.clone();
      for (int other = 0; other < sites; other++) {
        double[] row = couplings[other];
        double spin = 1 - 2 * bits[other];
        for (int site = 0; site < sums.length; site++) {
          sums[site] += row[site] * spin;
        }
      }
      for (int site = 0; site < sites; site++) {
        int spin = 1 - 2 * bits[site];
        set(site, spin * StrictMath.exp(-2 * spin * sums[site]));
      }

      movesUntilRefresh = 512 * sites;
    }

    private void set(int site, double value) {
      for (int slot : slots.ofSite[site]) {
        q[slot] = value;
      }
    }

    @Override
    public byte[] bits() {
      return bits;
    }

    @Override
    public void ratio(Flips flips, MutableComplex result) {
      double ratio = 1;
      for (int k = 0; k < flips.count(); k++) {
        int site = flips.site(k);
        ratio *= signs.get(site) ? -Math.abs(q[site]) : Math.abs(q[site]);
        for (int m = 0; m < k; m++) {
          double mutual = table[site * q.length + flips.site(m)];
          ratio *= bits[site] == bits[flips.site(m)] ? mutual : 1 / mutual;
        }
      }
      result.set(ratio, 0);
    }

    @Override
    public void move(Flips flips) {
      int first = flips.site(0);
      if (flips.count() == 2 && bits[first] != bits[flips.site(1)]) {
        int swap = (first ^ flips.site(1)) & -bits[first];
        turn(first);
        turn(flips.site(1));
        scale(first ^ swap, flips.site(1) ^ swap);
      } else {
        for (int k = 0; k < flips.count(); k++) {
          int site = flips.site(k);
          turn(site);
          scale(bits[site] == 1 ? site : sites, bits[site] == 1 ? sites : site);
        }
      }
      if (--movesUntilRefresh == 0) {
        refresh();
      }
    }

    private void turn(int site) {
      set(site, -1 / q[site]);
      bits[site] ^= 1;
    }

    /** For one site that had s = +1 and one that had s = -1; the row of ones stands for none. */
    private void scale(int wasUp, int wasDown) {
      int up = wasUp * q.length;
      int down = wasDown * q.length;
      if (vectorised) {
        Vectors.scale(q, table, up, down);
        return;
      }
      for (int slot = 0; slot < q.length; slot++) {
        q[slot] =
            q[slot] < 0
                ? q[slot] * table[down + slot] / table[up + slot]
                : q[slot] * table[up + slot] / table[down + slot];
      }
    }

    @Override
    public void evaluate(double[] entries) {
      int[] starts = slots.starts;
      if (vectorised) {
        for (int lane = 0; lane < LANES; lane += Vectors.WIDTH) {
          Vectors.evaluate(q, starts, whereUnequal, whereEqual, entries, lane);
        }
        return;
      }
      for (int at = 0; at < whereEqual.length; at++) {
        double product =
            q[starts[at / LANES * 2] + at % LANES] * q[starts[at / LANES * 2 + 1] + at % LANES];
        entries[at] = product * (product < 0 ? whereUnequal[at] : whereEqual[at]);
      }
    }

    @Override
    public void copyFrom(Walker other) {
      Walk source = (Walk) other;
      System.arraycopy(source.bits, 0, bits, 0, sites);
      System.arraycopy(source.q, 0, q, 0, q.length);
      movesUntilRefresh = source.movesUntilRefresh;
    }

    @Override
    public void save(Packer out) {
      out.putInt(-movesUntilRefresh).putDoubles(q, sites);
    }

    /** A count from zero up marks the generic walker's four arrays; the fresh caches then stand. */
    @Override
    public void restore(Unpacker in) {
      int count = in.getInt();
      double[] saved = in.getDoubles();
      if (count >= 0) {
        IntStream.range(1, 4).forEach(skipped -> in.getDoubles());
        return;
      }
      movesUntilRefresh = -count;
      IntStream.range(0, sites).forEach(site -> set(site, saved[site]));
    }
  }

  private static final class Vectors {
    private static final VectorSpecies<Double> SPECIES = Simd.Species.DOUBLES;
    static final int WIDTH = SPECIES.length();

    static void scale(double[] q, double[] table, int up, int down) {
      for (int slot = 0; slot < q.length; slot += WIDTH) {
        DoubleVector old = DoubleVector.fromArray(SPECIES, q, slot);
        DoubleVector a = DoubleVector.fromArray(SPECIES, table, up + slot);
        DoubleVector b = DoubleVector.fromArray(SPECIES, table, down + slot);
        VectorMask<Double> negative = old.lt(0);
        old.mul(a.blend(b, negative)).div(b.blend(a, negative)).intoArray(q, slot);
      }
    }

    static void evaluate(
        double[] q, int[] starts, double[] unequal, double[] equal, double[] entries, int lane) {
      for (int row = 0; row < starts.length / 2; row++) {
        int at = row * LANES + lane;
        DoubleVector product =
            DoubleVector.fromArray(SPECIES, q, starts[2 * row] + lane)
                .mul(DoubleVector.fromArray(SPECIES, q, starts[2 * row + 1] + lane));
        product
            .mul(
                DoubleVector.fromArray(SPECIES, equal, at)
                    .blend(DoubleVector.fromArray(SPECIES, unequal, at), product.lt(0)))
            .intoArray(entries, at);
      }
    }
  }
}
