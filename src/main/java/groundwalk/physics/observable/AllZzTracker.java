package groundwalk.physics.observable;

import groundwalk.core.Simd;
import groundwalk.physics.operator.Flips;
import java.util.Arrays;
import java.util.List;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The correlators at every distance from 1 to L / 2, in one pass for a move. */
class AllZzTracker extends Tracker {
  final int sites;

  /** The ring twice over, then twice over backwards, so that both directions read upwards. */
  final double[] spins;

  AllZzTracker(List<Zz> all, byte[] bits) {
    super(all, 1.0 / bits.length);
    sites = bits.length;
    spins = new double[4 * sites];
    for (int site = 0; site < sites; site++) {
      set(site, 1 - 2 * bits[site]);
    }
    Arrays.setAll(origin, channel -> ZzTracker.count(bits, channel + 1));
  }

  static Tracker create(List<Zz> all, byte[] bits, boolean vectorised) {
    return vectorised ? Vectorised.create(all, bits) : new AllZzTracker(all, bits);
  }

  /** Flips go in pairs, whose own product stays; both count as zero meanwhile. */
  @Override
  final void advance(double held, Flips flips) {
    for (int k = 0; k < flips.count(); k += 2) {
      int i = flips.site(k);
      int j = flips.site(Math.min(k + 1, flips.count() - 1));
      double spinI = spins[i];
      double spinJ = spins[j];
      set(i, 0);
      set(j, 0);
      update(0, k == 0 ? held : 0, i, -2 * spinI, j, i == j ? 0 : -2 * spinJ);
      set(i, -spinI);
      set(j, -spinJ);
    }
  }

  void update(int from, double held, int i, double changeI, int j, double changeJ) {
    for (int c = from; c < value.length; c++) {
      double before = value[c];
      sum[c] += held * before;
      square[c] += held * before * before;
      value[c] =
          before
              + changeI * (spins[i + 1 + c] + spins[3 * sites - i + c])
              + changeJ * (spins[j + 1 + c] + spins[3 * sites - j + c]);
    }
  }

  private void set(int site, double spin) {
    spins[site] = spins[site + sites] = spin;
    spins[3 * sites - 1 - site] = spins[4 * sites - 1 - site] = spin;
  }

  private static final class Vectorised extends AllZzTracker {
    private static final VectorSpecies<Double> SPECIES = Simd.Species.DOUBLES;

    private Vectorised(List<Zz> all, byte[] bits) {
      super(all, bits);
    }

    static Tracker create(List<Zz> all, byte[] bits) {
      return new Vectorised(all, bits);
    }

    @Override
    void update(int from, double held, int i, double changeI, int j, double changeJ) {
      int end = SPECIES.loopBound(value.length);
      for (int c = from; c < end; c += SPECIES.length()) {
        DoubleVector before = DoubleVector.fromArray(SPECIES, value, c);
        DoubleVector weighted = before.mul(held);
        DoubleVector.fromArray(SPECIES, sum, c).add(weighted).intoArray(sum, c);
        DoubleVector.fromArray(SPECIES, square, c).add(weighted.mul(before)).intoArray(square, c);
        DoubleVector aroundI =
            DoubleVector.fromArray(SPECIES, spins, i + 1 + c)
                .add(DoubleVector.fromArray(SPECIES, spins, 3 * sites - i + c));
        DoubleVector aroundJ =
            DoubleVector.fromArray(SPECIES, spins, j + 1 + c)
                .add(DoubleVector.fromArray(SPECIES, spins, 3 * sites - j + c));
        before.add(aroundI.mul(changeI)).add(aroundJ.mul(changeJ)).intoArray(value, c);
      }
      super.update(end, held, i, changeI, j, changeJ);
    }
  }
}
