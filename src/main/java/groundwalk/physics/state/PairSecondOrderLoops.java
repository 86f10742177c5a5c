package groundwalk.physics.state;

import static groundwalk.core.Simd.multiplyAdd;
import static groundwalk.physics.state.BondState.LANES;

import groundwalk.core.Simd;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The arrays and inner loops of {@link PairSecondOrder}, with their scalar twin. Each adjugate
 * first multiplies the block next to it. Near a node that cancels the large parts early, and so
 * keeps the most digits.
 */
final class PairSecondOrderLoops {
  /**
   * A block's four entries, their determinant, and a one; all over the Jastrow factor between the
   * two sites.
   */
  static final int PARTS = 6;

  static final int BLOCK = PARTS * LANES;

  private final int half;
  private final boolean vectorised;

  /** By group of sites u, site d, part and lane. */
  final double[] blocks;

  /**
   * By exchange, what multiplies the parts: its adjugate, a one and its determinant, times its
   * entry and its Jastrow ratio.
   */
  final double[] factors;

  /** Each exchange's site d, and each site u's first exchange. */
  final int[] downOf;

  final int[] firstOf;

  /**
   * The same for the exchanges in the lanes. In turn k, each lane holds exchange k of its site u',
   * or zeros.
   */
  private final double[] laneFactors;

  final int[] laneDowns;

  /** The Jastrow factor between d and each turn's d', and between u and u'. */
  final double[] amongDowns;

  final double[] amongUps = new double[LANES * LANES];

  /** The blocks C, by site u, turn, part and lane. */
  private final double[] crossed;

  private final double[] sums = new double[LANES];

  PairSecondOrderLoops(int half, int moves, int mostTurns, boolean vectorised) {
    this.half = half;
    this.vectorised = vectorised;
    int groups = (half + LANES - 1) / LANES;
    blocks = new double[groups * half * BLOCK];
    factors = new double[PARTS * moves];
    downOf = new int[moves];
    firstOf = new int[groups * LANES + 1];
    laneFactors = new double[mostTurns * BLOCK];
    laneDowns = new int[mostTurns * LANES];
    amongDowns = new double[half * mostTurns * LANES];
    crossed = new double[LANES * mostTurns * BLOCK];
  }

  /** Puts the exchanges of one group of sites in the lanes, and returns the number of turns. */
  int deal(int group) {
    int turns = firstOf[group * LANES + 1] - firstOf[group * LANES];
    for (int at = 0; at < turns * LANES; at++) {
      int up = group * LANES + at % LANES;
      int exchange = firstOf[up] + at / LANES;
      boolean idle = exchange >= firstOf[up + 1];
      laneDowns[at] = idle ? 0 : downOf[exchange];
      for (int part = 0; part < PARTS; part++) {
        // The trace's minus sign goes with these adjugates.
        laneFactors[at / LANES * BLOCK + part * LANES + at % LANES] =
            idle ? 0 : (part < 4 ? -1 : 1) * factors[PARTS * exchange + part];
      }
    }
    return turns;
  }

  /** Over the exchanges of one group of sites u, each with all those in the lanes. */
  double sum(int earlier, int group, int turns) {
    for (int at = 0; at < turns * LANES; at++) {
      int from = (earlier * half + laneDowns[at]) * BLOCK;
      for (int up = 0; up < LANES; up++) {
        int to = (up * turns + at / LANES) * BLOCK + at % LANES;
        for (int part = 0; part < BLOCK; part += LANES) {
          crossed[to + part] = blocks[from + part + up];
        }
      }
    }
    Arrays.fill(sums, 0);
    for (int lane = 0; lane < LANES; lane += vectorised ? Vectors.WIDTH : 1) {
      for (int up = earlier * LANES; up < (earlier + 1) * LANES; up++) {
        int start = up % LANES * turns * BLOCK + lane;
        if (vectorised) {
          Vectors.multiply(crossed, start, laneFactors, turns, lane);
        } else {
          multiply(start, turns, lane);
        }
        for (int exchange = firstOf[up]; exchange < firstOf[up + 1]; exchange++) {
          if (vectorised) {
            Vectors.add(this, exchange, up % LANES, group, turns, lane);
          } else {
            add(exchange, up % LANES, group, turns, lane);
          }
        }
      }
    }
    double sum = 0;
    for (double own : sums) {
      sum += own;
    }
    return sum;
  }

  /** Turns each C into the transpose of adj(D) C. */
  private void multiply(int start, int turns, int lane) {
    double[] c = crossed, f = laneFactors;
    for (int turn = 0; turn < turns; turn++) {
      int at = start + turn * BLOCK, own = turn * BLOCK + lane;
      double c0 = c[at], c1 = c[at + LANES], c2 = c[at + 2 * LANES], c3 = c[at + 3 * LANES];
      c[at] = multiplyAdd(f[own], c0, f[own + LANES] * c2);
      c[at + 2 * LANES] = multiplyAdd(f[own], c1, f[own + LANES] * c3);
      c[at + LANES] = multiplyAdd(f[own + 2 * LANES], c0, f[own + 3 * LANES] * c2);
      c[at + 3 * LANES] = multiplyAdd(f[own + 2 * LANES], c1, f[own + 3 * LANES] * c3);
      c[at + 4 * LANES] *= f[own + 4 * LANES];
      c[at + 5 * LANES] *= f[own + 5 * LANES];
    }
  }

  /** One exchange with those of every turn. Takes the place of its u in the group. */
  private void add(int exchange, int up, int group, int turns, int lane) {
    double[] b = blocks, c = crossed, f = factors;
    double sum = 0;
    int at = (group * half + downOf[exchange]) * BLOCK + lane, own = PARTS * exchange;
    double p0 = multiplyAdd(b[at], f[own], b[at + 2 * LANES] * f[own + 1]);
    double p1 = multiplyAdd(b[at + LANES], f[own], b[at + 3 * LANES] * f[own + 1]);
    double p2 = multiplyAdd(b[at], f[own + 2], b[at + 2 * LANES] * f[own + 3]);
    double p3 = multiplyAdd(b[at + LANES], f[own + 2], b[at + 3 * LANES] * f[own + 3]);
    double p4 = b[at + 4 * LANES] * f[own + 4], p5 = b[at + 5 * LANES] * f[own + 5];
    for (int turn = 0; turn < turns; turn++) {
      int other = (up * turns + turn) * BLOCK + lane;
      double first =
          multiplyAdd(p0, c[other], multiplyAdd(p1, c[other + LANES], p4 * c[other + 4 * LANES]));
      double second =
          multiplyAdd(
              p2,
              c[other + 2 * LANES],
              multiplyAdd(p3, c[other + 3 * LANES], p5 * c[other + 5 * LANES]));
      sum =
          multiplyAdd(
              first + second, amongDowns[(downOf[exchange] * turns + turn) * LANES + lane], sum);
    }
    sums[lane] += sum * amongUps[up * LANES + lane];
  }

  private static final class Vectors {
    private static final VectorSpecies<Double> SPECIES = Simd.Species.DOUBLES;
    static final int WIDTH = SPECIES.length();

    static void multiply(double[] c, int start, double[] f, int turns, int lane) {
      for (int turn = 0; turn < turns; turn++) {
        int at = start + turn * BLOCK, own = turn * BLOCK + lane;
        DoubleVector c0 = DoubleVector.fromArray(SPECIES, c, at),
            c1 = DoubleVector.fromArray(SPECIES, c, at + LANES),
            c2 = DoubleVector.fromArray(SPECIES, c, at + 2 * LANES),
            c3 = DoubleVector.fromArray(SPECIES, c, at + 3 * LANES);
        DoubleVector f0 = DoubleVector.fromArray(SPECIES, f, own),
            f1 = DoubleVector.fromArray(SPECIES, f, own + LANES),
            f2 = DoubleVector.fromArray(SPECIES, f, own + 2 * LANES),
            f3 = DoubleVector.fromArray(SPECIES, f, own + 3 * LANES);
        f0.fma(c0, f1.mul(c2)).intoArray(c, at);
        f0.fma(c1, f1.mul(c3)).intoArray(c, at + 2 * LANES);
        f2.fma(c0, f3.mul(c2)).intoArray(c, at + LANES);
        f2.fma(c1, f3.mul(c3)).intoArray(c, at + 3 * LANES);
        DoubleVector.fromArray(SPECIES, c, at + 4 * LANES)
            .mul(DoubleVector.fromArray(SPECIES, f, own + 4 * LANES))
            .intoArray(c, at + 4 * LANES);
        DoubleVector.fromArray(SPECIES, c, at + 5 * LANES)
            .mul(DoubleVector.fromArray(SPECIES, f, own + 5 * LANES))
            .intoArray(c, at + 5 * LANES);
      }
    }

    static void add(
        PairSecondOrderLoops loops, int exchange, int up, int group, int turns, int lane) {
      double[] b = loops.blocks, c = loops.crossed, f = loops.factors, among = loops.amongDowns;
      DoubleVector sum = DoubleVector.zero(SPECIES);
      int down = loops.downOf[exchange];
      int at = (group * loops.half + down) * BLOCK + lane, own = PARTS * exchange;
      DoubleVector b0 = DoubleVector.fromArray(SPECIES, b, at),
          b1 = DoubleVector.fromArray(SPECIES, b, at + LANES),
          b2 = DoubleVector.fromArray(SPECIES, b, at + 2 * LANES),
          b3 = DoubleVector.fromArray(SPECIES, b, at + 3 * LANES);
      DoubleVector f0 = DoubleVector.broadcast(SPECIES, f[own]),
          f1 = DoubleVector.broadcast(SPECIES, f[own + 1]);
      DoubleVector f2 = DoubleVector.broadcast(SPECIES, f[own + 2]),
          f3 = DoubleVector.broadcast(SPECIES, f[own + 3]);
      DoubleVector p0 = b0.fma(f0, b2.mul(f1)), p1 = b1.fma(f0, b3.mul(f1));
      DoubleVector p2 = b0.fma(f2, b2.mul(f3)), p3 = b1.fma(f2, b3.mul(f3));
      DoubleVector p4 = DoubleVector.fromArray(SPECIES, b, at + 4 * LANES).mul(f[own + 4]),
          p5 = DoubleVector.fromArray(SPECIES, b, at + 5 * LANES).mul(f[own + 5]);
      for (int turn = 0; turn < turns; turn++) {
        int other = (up * turns + turn) * BLOCK + lane;
        DoubleVector first =
            p0.fma(
                DoubleVector.fromArray(SPECIES, c, other),
                p1.fma(
                    DoubleVector.fromArray(SPECIES, c, other + LANES),
                    p4.mul(DoubleVector.fromArray(SPECIES, c, other + 4 * LANES))));
        DoubleVector second =
            p2.fma(
                DoubleVector.fromArray(SPECIES, c, other + 2 * LANES),
                p3.fma(
                    DoubleVector.fromArray(SPECIES, c, other + 3 * LANES),
                    p5.mul(DoubleVector.fromArray(SPECIES, c, other + 5 * LANES))));
        sum =
            first
                .add(second)
                .fma(
                    DoubleVector.fromArray(SPECIES, among, (down * turns + turn) * LANES + lane),
                    sum);
      }
      DoubleVector.fromArray(SPECIES, loops.sums, lane)
          .add(sum.mul(DoubleVector.fromArray(SPECIES, loops.amongUps, up * LANES + lane)))
          .intoArray(loops.sums, lane);
    }
  }
}
