package groundwalk.physics.observable;

import groundwalk.core.MutableComplex;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.state.Walker;
import java.util.BitSet;
import java.util.List;

/**
 * The swap of two replicas on a region, whose mean is the region's purity (Hastings, Gonzalez,
 * Kallin and Melko 2010). A swap undoes itself, so the estimator can be balanced, which bounds it
 * by one.
 */
record Swap(BitSet region) implements Sampled {
  @Override
  public double lowest() {
    return 0;
  }

  @Override
  public double highest() {
    return 1;
  }

  @Override
  public String name() {
    return "swap:" + region;
  }

  @Override
  public int replicas() {
    return 2;
  }

  @Override
  public boolean isDiagonal() {
    return false;
  }

  @Override
  public double value(List<Walker> replicas) {
    byte[] first = replicas.get(0).bits();
    byte[] second = replicas.get(1).bits();
    Flips flips = new Flips(first.length);
    for (int site = region.nextSetBit(0); site >= 0; site = region.nextSetBit(site + 1)) {
      if (first[site] != second[site]) {
        flips.add(site);
      }
    }
    if (flips.count() == 0) {
      return 1;
    }
    MutableComplex ratio = new MutableComplex();
    MutableComplex other = new MutableComplex();
    replicas.get(0).ratio(flips, ratio);
    replicas.get(1).ratio(flips, other);
    ratio.multiply(other.re, other.im);
    return Double.isFinite(ratio.norm()) ? 2 * ratio.re / (1 + ratio.norm()) : 0;
  }
}
