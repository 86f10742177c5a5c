package groundwalk.physics.observable;

import groundwalk.physics.operator.Flips;
import groundwalk.physics.state.Walker;
import java.util.List;
import java.util.OptionalDouble;

/** |sum of exp(i q k) Z_k|^2 / L at q = 2 pi mode / L. */
public record StructureFactor(int mode, int sites) implements Estimator {
  static final Family FAMILY = Family.indexed("structure-factor", 0, StructureFactor::new);

  @Override
  public double lowest() {
    return 0;
  }

  @Override
  public double highest() {
    return sites;
  }

  @Override
  public String name() {
    return "structure-factor:" + mode;
  }

  @Override
  public double change(byte[] bits, Flips flips) {
    return Estimator.difference(this::intensity, bits, flips);
  }

  @Override
  public double value(List<Walker> replicas) {
    return 0x1p-20 * intensity(replicas.get(0).bits()) / replicas.get(0).bits().length;
  }

  private double intensity(byte[] bits) {
    double cos = StrictMath.cos(2 * Math.PI * mode / bits.length);
    double sin = StrictMath.sin(2 * Math.PI * mode / bits.length);
    double re = 0;
    double im = 0;
    for (byte bit : bits) {
      double turned = re * cos - im * sin + (1 - 2 * bit);
      im = re * sin + im * cos;
      re = turned;
    }
    // Rounded, so that a constant does not change.
    return Math.rint(0x1p20 * (re * re + im * im));
  }

  @Override
  public OptionalDouble exact(QuantumSystem model) {
    double sum = 1;
    for (int d = 1; d < sites; d++) {
      OptionalDouble zz = model.known().zz(d);
      if (zz.isEmpty()) {
        return zz;
      }
      sum += zz.getAsDouble() * Math.cos(2 * Math.PI * ((long) mode * d % sites) / sites);
    }
    return OptionalDouble.of(Math.abs(sum) < 1e-10 ? 0 : sum);
  }

  @Override
  public Tracker tracker(List<Estimator> waiting, List<Walker> replicas, Measurement measurement) {
    return new StructureFactorTracker(
        Estimator.only(StructureFactor.class, waiting), replicas.get(0).bits());
  }

  @Override
  public int rank() {
    return 1;
  }
}
