package groundwalk.model.haldaneshastry;

import jdk.incubator.vector.DoubleVector;
import groundwalk.core.Simd;
import jdk.incubator.vector.VectorSpecies;
import static groundwalk.model.haldaneshastry.Layout.HALO_ROWS;
import static groundwalk.model.haldaneshastry.Layout.LANES;
import static groundwalk.model.haldaneshastry.Layout.TABLE_WIDTH;

/** The sweep on the Vector API. No vector crosses a call, since that would box it. */
final class VectorSweep extends Sweep {
  private static final VectorSpecies<Double> SPECIES = Simd.Species.DOUBLES;

  private VectorSweep(Ring ring) {
    super(ring);
  }

  static Sweep create(Ring ring) {
    return new VectorSweep(ring);
  }

  @Override
  void scale(int table, int centre) {
    for (int row = 0; row < layout.rows + HALO_ROWS; row++) {
      int entry = layout.tableEntry(row, centre);
      int gain = table * layout.tableSize + entry;
      int loss = (table ^ 1) * layout.tableSize + entry;
      for (int lane = 0; lane < LANES; lane += SPECIES.length()) {
        DoubleVector q = DoubleVector.fromArray(SPECIES, weights, row * LANES + lane);
        DoubleVector b = q.abs().add(q).mul(DoubleVector.fromArray(SPECIES, factors, gain + lane));
        DoubleVector a = q.abs().sub(q).mul(DoubleVector.fromArray(SPECIES, factors, loss + lane));
        b.sub(a).intoArray(weights, row * LANES + lane);
      }
    }
  }

  @Override
  void scaleAndSum(int table, int centre) {
    for (int lane = 0; lane < LANES; lane += SPECIES.length()) {
      sweepRows(table, centre, lane);
    }
    for (int lane = 0; lane < LANES; lane += SPECIES.length()) {
      boundBlocks(lane);
    }
  }

  /**
   * Runs up the rows, with the three below in registers. It is unrolled by hand because C2 boxes
   * vectors that rotate through variables, and reading them back from memory halves the speed.
   */
  private void sweepRows(int table, int centre, int lane) {
    double[] weights = this.weights;
    double[] factors = this.factors;
    int gain = table * layout.tableSize + lane;
    int loss = (table ^ 1) * layout.tableSize + lane;
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector a0 = zero, a1 = zero, a2 = zero, b0 = zero, b1 = zero, b2 = zero;
    DoubleVector sumA = zero, sumB = zero, sum1 = zero, sum3 = zero;
    // The halo counts as one more block; its sums land in the totals, which are overwritten.
    int top = layout.rows;
    int block = layout.blocks * STRIDE + lane;
    for (int row = layout.rows; row >= 0; row -= 3) {
      int slot = row * LANES + lane;
      int entry = layout.tableEntry(row, centre);
      DoubleVector q, a, b;

      q = DoubleVector.fromArray(SPECIES, weights, slot + 2 * LANES);
      b = q.abs().add(q).mul(DoubleVector.fromArray(SPECIES, factors, gain + entry + 2 * TABLE_WIDTH));
      a = q.abs().sub(q).mul(DoubleVector.fromArray(SPECIES, factors, loss + entry + 2 * TABLE_WIDTH));
      b.sub(a).intoArray(weights, slot + 2 * LANES);
      sum1 = sum1.add(a.fma(b0, b.mul(a0)));
      sum3 = sum3.add(a.fma(b2, b.mul(a2)));
      a2 = a;
      b2 = b;

      q = DoubleVector.fromArray(SPECIES, weights, slot + LANES);
      b = q.abs().add(q).mul(DoubleVector.fromArray(SPECIES, factors, gain + entry + TABLE_WIDTH));
      a = q.abs().sub(q).mul(DoubleVector.fromArray(SPECIES, factors, loss + entry + TABLE_WIDTH));
      b.sub(a).intoArray(weights, slot + LANES);
      sum1 = sum1.add(a.fma(b2, b.mul(a2)));
      sum3 = sum3.add(a.fma(b1, b.mul(a1)));
      a1 = a;
      b1 = b;

      q = DoubleVector.fromArray(SPECIES, weights, slot);
      b = q.abs().add(q).mul(DoubleVector.fromArray(SPECIES, factors, gain + entry));
      a = q.abs().sub(q).mul(DoubleVector.fromArray(SPECIES, factors, loss + entry));
      b.sub(a).intoArray(weights, slot);
      sum1 = sum1.add(a.fma(b1, b.mul(a1)));
      sum3 = sum3.add(a.fma(b0, b.mul(a0)));
      a0 = a;
      b0 = b;

      sumA = sumA.add(a2).add(a1).add(a0);
      sumB = sumB.add(b2).add(b1).add(b0);
      if (row == top) {
        sumA.intoArray(filled, block);
        sumB.intoArray(empty, block);
        sum1.mul(first).intoArray(nearest, block);
        sum3.mul(third).intoArray(thirds, block);
        sumA = sumB = sum1 = sum3 = zero;
        top -= layout.blockRows;
        block -= STRIDE;
      }
    }
  }

  private void boundBlocks(int lane) {
    DoubleVector nextA = DoubleVector.fromArray(SPECIES, filled, lane + 1);
    DoubleVector nextB = DoubleVector.fromArray(SPECIES, empty, lane + 1);
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector sumA = zero, sumB = zero, sumLocal = zero, sumNearest = zero;
    for (int at = (layout.blocks - 1) * STRIDE + lane; at >= 0; at -= STRIDE) {
      DoubleVector a = DoubleVector.fromArray(SPECIES, filled, at);
      DoubleVector b = DoubleVector.fromArray(SPECIES, empty, at);
      DoubleVector bound =
          a.mul(b.add(nextB)).add(b.mul(nextA)).mul(fifth).add(DoubleVector.fromArray(SPECIES, thirds, at));
      bound.intoArray(local, at);
      sumA = sumA.add(a);
      sumB = sumB.add(b);
      sumLocal = sumLocal.add(bound);
      sumNearest = sumNearest.add(DoubleVector.fromArray(SPECIES, nearest, at));
      nextA = a;
      nextB = b;
    }
    int totals = layout.blocks * STRIDE + lane;
    sumA.intoArray(filled, totals);
    sumB.intoArray(empty, totals);
    sumNearest.intoArray(nearest, totals);
    sumLocal.intoArray(local, totals);
  }
}
