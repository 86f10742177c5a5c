package groundwalk.physics.observable;

import groundwalk.physics.operator.Flips;
import java.util.Arrays;
import java.util.List;

/** Structure factors. Phases are rounded to multiples of 2^-36, so their sums never drift. */
final class StructureFactorTracker extends Tracker {
  private final int[] modes;
  private final byte[] bits;
  private final double[] cos;
  private final double[] sin;
  private final double[] re;
  private final double[] im;

  /** Follows the live {@code bits}. */
  StructureFactorTracker(List<StructureFactor> factors, byte[] bits) {
    super(factors, 1.0 / bits.length);
    modes = factors.stream().mapToInt(StructureFactor::mode).toArray();
    this.bits = bits;
    cos = new double[bits.length];
    sin = new double[bits.length];
    Arrays.setAll(cos, k -> onGrid(StrictMath.cos(2 * Math.PI * k / bits.length)));
    Arrays.setAll(sin, k -> onGrid(StrictMath.sin(2 * Math.PI * k / bits.length)));
    re = new double[modes.length];
    im = new double[modes.length];
    for (int site = 0; site < bits.length; site++) {
      add(site, 1);
    }
    Arrays.setAll(origin, this::intensity);
  }

  @Override
  void advance(double held, Flips flips) {
    hold(held);
    for (int k = 0; k < flips.count(); k++) {
      add(flips.site(k), 2);
    }
    for (int channel = 0; channel < modes.length; channel++) {
      value[channel] = intensity(channel) - origin[channel];
    }
  }

  private double intensity(int channel) {
    return re[channel] * re[channel] + im[channel] * im[channel];
  }

  private void add(int site, int times) {
    int change = times * (1 - 2 * bits[site]);
    for (int channel = 0; channel < modes.length; channel++) {
      int phase = (int) ((long) modes[channel] * site % bits.length);
      re[channel] += change * cos[phase];
      im[channel] += change * sin[phase];
    }
  }

  private static double onGrid(double value) {
    return Math.rint(value * 0x1p36) * 0x1p-36;
  }
}
