package groundwalk.physics.state;

import static groundwalk.physics.state.BondState.LANES;

import groundwalk.core.Packer;
import groundwalk.core.Simd;
import groundwalk.core.Unpacker;
import groundwalk.physics.operator.Bonds;
import groundwalk.physics.operator.Flips;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Each move's two-by-two block of a {@link Tableau}, kept up to date lane by lane, so that the
 * rates need neither a gather nor the waiting products. The blocks of equal bits mean nothing.
 */
final class BondMinors {
  private final Slots slots;
  private final Tableau tableau;
  private final boolean vectorised;
  private final int lanes;

  /**
   * Entry 2a + b of every lane in turn, for row or column a of the first site and b of the second.
   */
  private final double[] blocks;

  /** By slot: the two factors of one product, then those of the other. */
  private final double[][] factors;

  private final int[] siteOfSlot;

  BondMinors(Slots slots, Tableau tableau, byte[] bits, boolean vectorised) {
    this.slots = slots;
    this.tableau = tableau;
    this.vectorised = vectorised;
    lanes = slots.moves.length;

    blocks = new double[4 * lanes];
    factors = new double[4][slots.count()];
    siteOfSlot = Arrays.stream(slots.sites).map(site -> Math.max(0, site)).toArray();
    read(bits);
  }

  void read(byte[] bits) {
    for (int at = 0; at < blocks.length; at++) {
      Bonds.Move move = slots.moves[at % lanes];
      blocks[at] =
          bits[move.first()] == bits[move.second()]
              ? 0
              : tableau.entry(
                  tableau.places[move.first()] + at / lanes / 2,
                  tableau.places[move.second()] + at / lanes % 2);
    }
  }

  /** Call before a move: its sites' blocks will be its products alone. */
  void forget(Flips flips) {
    for (int k = 0; k < flips.count(); k++) {
      for (int lane : slots.lanesOfSite[flips.site(k)]) {
        blocks[lane] =
            blocks[lanes + lane] = blocks[2 * lanes + lane] = blocks[3 * lanes + lane] = 0;
      }
    }
  }

  /**
   * Follows a pivot. Its own two sites take other factors, which give their new rows and columns.
   */
  void follow(int nowDown, int nowUp) {
    double[] first = tableau.first, second = tableau.second;
    double[] a = factors[0], b = factors[1], c = factors[2], d = factors[3];
    int[] places = tableau.places;
    for (int slot = 0; slot < siteOfSlot.length; slot++) {
      int place = places[siteOfSlot[slot]];
      b[slot] = first[place + 1];
      a[slot] = first[place];
      d[slot] = second[place + 1];
      c[slot] = second[place];
    }
    for (int k = 0; k < factors.length; k++) {
      for (int slot : slots.ofSite[nowDown]) {
        factors[k][slot] = k % 3 == 0 ? 1 : 0;
      }
      for (int slot : slots.ofSite[nowUp]) {
        factors[k][slot] = tableau.inverse[k];
      }
    }
  }

  /**
   * Adds the last move's products, and sets each lane's entry from its minor and the Jastrow
   * factor's q. Stores bound this, so it is one pass.
   */
  void evaluate(double[] q, double[] whereUnequal, double[] entries) {
    if (vectorised) {
      for (int lane = 0; lane < LANES; lane += Vectors.WIDTH) {
        Vectors.evaluate(this, q, whereUnequal, entries, lane);
      }
      return;
    }
    for (int lane = 0; lane < lanes; lane++) {
      int i = slots.starts[lane / LANES * 2] + lane % LANES;
      int j = slots.starts[lane / LANES * 2 + 1] + lane % LANES;
      for (int entry = 0; entry < 4; entry++) {
        int at = entry * lanes + lane;
        blocks[at] =
            Simd.multiplyAdd(
                factors[2 + entry / 2][i],
                factors[2 + entry % 2][j],
                Simd.multiplyAdd(factors[entry / 2][i], factors[entry % 2][j], blocks[at]));
      }
      double product = q[i] * q[j];
      double minor =
          blocks[lane] * blocks[3 * lanes + lane] - blocks[lanes + lane] * blocks[2 * lanes + lane];
      entries[lane] = (product - Math.abs(product)) * 0.5 * whereUnequal[lane] * minor;
    }
  }

  /** For an evaluation that follows no pivot. */
  void clearProducts() {
    Arrays.stream(factors).forEach(factor -> Arrays.fill(factor, 0));
  }

  void copyFrom(BondMinors other) {
    System.arraycopy(other.blocks, 0, blocks, 0, blocks.length);
  }

  void save(Packer out) {
    out.putDoubles(blocks);
  }

  void restore(Unpacker in) {
    in.getDoubles(blocks);
  }

  private static final class Vectors {
    private static final VectorSpecies<Double> SPECIES = Simd.Species.DOUBLES;
    static final int WIDTH = SPECIES.length();

    static void evaluate(
        BondMinors own, double[] q, double[] whereUnequal, double[] entries, int lane) {
      double[] blocks = own.blocks,
          a = own.factors[0],
          b = own.factors[1],
          c = own.factors[2],
          d = own.factors[3];
      int[] starts = own.slots.starts;
      int lanes = own.lanes;
      for (int row = 0; row < starts.length / 2; row++) {
        int i = starts[2 * row] + lane;
        int j = starts[2 * row + 1] + lane;
        int at = row * LANES + lane;
        DoubleVector ai = DoubleVector.fromArray(SPECIES, a, i);
        DoubleVector bi = DoubleVector.fromArray(SPECIES, b, i);
        DoubleVector ci = DoubleVector.fromArray(SPECIES, c, i);
        DoubleVector di = DoubleVector.fromArray(SPECIES, d, i);
        DoubleVector aj = DoubleVector.fromArray(SPECIES, a, j);
        DoubleVector bj = DoubleVector.fromArray(SPECIES, b, j);
        DoubleVector cj = DoubleVector.fromArray(SPECIES, c, j);
        DoubleVector dj = DoubleVector.fromArray(SPECIES, d, j);
        DoubleVector m0 = DoubleVector.fromArray(SPECIES, blocks, at);
        DoubleVector m1 = DoubleVector.fromArray(SPECIES, blocks, lanes + at);
        DoubleVector m2 = DoubleVector.fromArray(SPECIES, blocks, 2 * lanes + at);
        DoubleVector m3 = DoubleVector.fromArray(SPECIES, blocks, 3 * lanes + at);
        m0 = ci.fma(cj, ai.fma(aj, m0));
        m1 = ci.fma(dj, ai.fma(bj, m1));
        m2 = di.fma(cj, bi.fma(aj, m2));
        m3 = di.fma(dj, bi.fma(bj, m3));
        DoubleVector product =
            DoubleVector.fromArray(SPECIES, q, i).mul(DoubleVector.fromArray(SPECIES, q, j));
        DoubleVector factor =
            product
                .sub(product.abs())
                .mul(0.5)
                .mul(DoubleVector.fromArray(SPECIES, whereUnequal, at));
        m0.intoArray(blocks, at);
        m1.intoArray(blocks, lanes + at);
        m2.intoArray(blocks, 2 * lanes + at);
        m3.intoArray(blocks, 3 * lanes + at);
        factor.mul(m0.mul(m3).sub(m1.mul(m2))).intoArray(entries, at);
      }
    }
  }
}
