package groundwalk.method.optimise;

import groundwalk.core.Simd;
import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The inner loops that build and apply the metric, each with its scalar twin. They work in single
 * precision, whose rounding is far below the sampling's noise. A library's loops would round
 * otherwise on each processor.
 */
final class MetricLoops {
  /** The columns of a panel: two of the widest vectors. */
  static final int PANEL = 32;

  /** Every processor adds a scalar product in so many lanes. */
  private static final int LANES = 2 * PANEL;

  /** So many entries of each of two panels fit the first cache. */
  private static final int CACHED = 96 * PANEL;

  private MetricLoops() {}

  /**
   * Sets a square tile to the transpose of one panel times another. A panel holds so many rows in
   * turn.
   */
  static void products(float[] left, float[] right, int rows, float[] tile, boolean vectorised) {
    Arrays.fill(tile, 0);
    if (vectorised) {
      for (int from = 0; from < rows * PANEL; from += CACHED) {
        for (int j = 0; j < PANEL; j += 2 * Vectors.WIDTH) {
          for (int i = 0; i < PANEL; i += 4) {
            Vectors.products(left, i, right, j, from, Math.min(rows * PANEL, from + CACHED), tile);
          }
        }
      }
      return;
    }

    for (int at = 0; at < rows * PANEL; at += PANEL) {
      for (int i = 0; i < PANEL; i++) {
        for (int j = 0; j < PANEL; j++) {
          tile[i * PANEL + j] = Simd.multiplyAdd(left[at + i], right[at + j], tile[i * PANEL + j]);
        }
      }
    }
  }

  /** Over the length of the second. */
  static double dot(float[] a, float[] b, boolean vectorised) {
    int whole = b.length / LANES * LANES;
    float[] lanes = new float[LANES];
    for (int lane = 0; vectorised && lane < LANES; lane += 4 * Vectors.WIDTH) {
      Vectors.dot(a, b, whole, lanes, lane);
    }
    for (int k = vectorised ? whole : 0; k < b.length; k++) {
      lanes[k % LANES] += a[k] * b[k];
    }
    double sum = 0;
    for (float lane : lanes) {
      sum += lane;
    }
    return sum;
  }

  /** The compiler vectorises this one by itself. */
  static void addScaled(float[] sums, float factor, float[] row, int length) {
    for (int k = 0; k < length; k++) {
      sums[k] += factor * row[k];
    }
  }

  private static final class Vectors {
    private static final VectorSpecies<Float> SPECIES = Simd.Species.FLOATS;
    static final int WIDTH = SPECIES.length();

    /** Four rows and two vectors of the tile, in registers. */
    static void products(
        float[] left, int i, float[] right, int j, int from, int to, float[] tile) {
      int corner = i * PANEL + j;
      FloatVector a0 = FloatVector.fromArray(SPECIES, tile, corner);
      FloatVector a1 = FloatVector.fromArray(SPECIES, tile, corner + WIDTH);
      FloatVector b0 = FloatVector.fromArray(SPECIES, tile, corner + PANEL);
      FloatVector b1 = FloatVector.fromArray(SPECIES, tile, corner + PANEL + WIDTH);
      FloatVector c0 = FloatVector.fromArray(SPECIES, tile, corner + 2 * PANEL);
      FloatVector c1 = FloatVector.fromArray(SPECIES, tile, corner + 2 * PANEL + WIDTH);
      FloatVector d0 = FloatVector.fromArray(SPECIES, tile, corner + 3 * PANEL);
      FloatVector d1 = FloatVector.fromArray(SPECIES, tile, corner + 3 * PANEL + WIDTH);
      for (int at = from; at < to; at += PANEL) {
        FloatVector first = FloatVector.fromArray(SPECIES, right, at + j);
        FloatVector second = FloatVector.fromArray(SPECIES, right, at + j + WIDTH);
        FloatVector a = FloatVector.broadcast(SPECIES, left[at + i]);
        a0 = a.fma(first, a0);
        a1 = a.fma(second, a1);
        FloatVector b = FloatVector.broadcast(SPECIES, left[at + i + 1]);
        b0 = b.fma(first, b0);
        b1 = b.fma(second, b1);
        FloatVector c = FloatVector.broadcast(SPECIES, left[at + i + 2]);
        c0 = c.fma(first, c0);
        c1 = c.fma(second, c1);
        FloatVector d = FloatVector.broadcast(SPECIES, left[at + i + 3]);
        d0 = d.fma(first, d0);
        d1 = d.fma(second, d1);
      }

      a0.intoArray(tile, corner);
      a1.intoArray(tile, corner + WIDTH);
      b0.intoArray(tile, corner + PANEL);
      b1.intoArray(tile, corner + PANEL + WIDTH);
      c0.intoArray(tile, corner + 2 * PANEL);
      c1.intoArray(tile, corner + 2 * PANEL + WIDTH);
      d0.intoArray(tile, corner + 3 * PANEL);
      d1.intoArray(tile, corner + 3 * PANEL + WIDTH);
    }

    /** Four vectors of the lanes. */
    static void dot(float[] a, float[] b, int length, float[] lanes, int lane) {
      FloatVector zero = FloatVector.zero(SPECIES);
      FloatVector p = zero, q = zero, r = zero, s = zero;
      for (int k = lane; k < length; k += LANES) {
        p = p.add(FloatVector.fromArray(SPECIES, a, k).mul(FloatVector.fromArray(SPECIES, b, k)));
        q =
            q.add(
                FloatVector.fromArray(SPECIES, a, k + WIDTH)
                    .mul(FloatVector.fromArray(SPECIES, b, k + WIDTH)));
        r =
            r.add(
                FloatVector.fromArray(SPECIES, a, k + 2 * WIDTH)
                    .mul(FloatVector.fromArray(SPECIES, b, k + 2 * WIDTH)));
        s =
            s.add(
                FloatVector.fromArray(SPECIES, a, k + 3 * WIDTH)
                    .mul(FloatVector.fromArray(SPECIES, b, k + 3 * WIDTH)));
      }
      p.intoArray(lanes, lane);
      q.intoArray(lanes, lane + WIDTH);
      r.intoArray(lanes, lane + 2 * WIDTH);
      s.intoArray(lanes, lane + 3 * WIDTH);
    }
  }
}
