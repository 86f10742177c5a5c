package groundwalk.physics.haldaneshastry;

import groundwalk.core.Simd;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** P itself, site by site: the cheapest hop, for chains that need no sums of rates. */
final class Products implements Weights.Store {
  private final double[] products;
  private final double[][] factors;

  Products(Ring ring) {
    products = new double[ring.sites];
    factors = ring.plainFactors;
  }

  @Override
  public double get(int site) {
    return products[site];
  }

  @Override
  public void set(int site, double value) {
    products[site] = value;
  }

  @Override
  public double fromLog(double logProduct, int bit) {
    return StrictMath.exp(logProduct);
  }

  @Override
  public double toLog(double value) {
    return StrictMath.log(value);
  }

  @Override
  public void renew() {}

  @Override
  public double product(int first, int second, int firstBit) {
    int swap = (first ^ second) & -firstBit;
    return products[first ^ swap] / products[second ^ swap];
  }

  @Override
  public void hop(int left, int right, int leftBit) {
    if (right == left + 1) {
      scale(factors[Ring.INVERSE_STEP - leftBit], products.length - left);
    } else {
      scale(factors[Ring.CHORD + leftBit], products.length - left);
      scale(factors[Ring.INVERSE_CHORD - leftBit], products.length - right);
    }
  }

  private void scale(double[] table, int offset) {
    for (int site = Simd.AVAILABLE ? Vectors.scale(products, table, offset) : 0;
        site < products.length;
        site++) {
      products[site] *= table[offset + site];
    }
  }

  private static final class Vectors {
    private static final VectorSpecies<Double> SPECIES = Simd.Species.DOUBLES;

    /** Returns how many sites it has done. */
    static int scale(double[] products, double[] table, int offset) {
      int end = SPECIES.loopBound(products.length);
      for (int site = 0; site < end; site += SPECIES.length()) {
        DoubleVector.fromArray(SPECIES, products, site)
            .mul(DoubleVector.fromArray(SPECIES, table, offset + site))
            .intoArray(products, site);
      }
      return end;
    }
  }
}
