package groundwalk.observable;

import groundwalk.model.Model;
import groundwalk.model.Operator;
import java.io.Serializable;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** A quantity to estimate, for one model. */
public sealed interface Observable extends Serializable {
  String name();

  /** The known answer, for display only. */
  OptionalDouble exact(Model model);

  /** The size against which a variance counts as rounding. */
  default double magnitude() {
    return 1;
  }

  /** The paper's M_d: the mean of Z_k Z_(k + d) over the ring. */
  record Zz(int distance) implements Observable {
    @Override
    public String name() {
      return "zz:" + distance;
    }

    @Override
    public OptionalDouble exact(Model model) {
      return model.exactZz(distance);
    }
  }

  /** |sum of exp(i q k) Z_k|^2 / L at q = 2 pi mode / L. */
  record StructureFactor(int mode) implements Observable {
    @Override
    public String name() {
      return "structure-factor:" + mode;
    }

    @Override
    public OptionalDouble exact(Model model) {
      int sites = model.sites();
      double sum = 1;
      for (int d = 1; d < sites; d++) {
        OptionalDouble zz = model.exactZz(d);
        if (zz.isEmpty()) {
          return zz;
        }
        sum += zz.getAsDouble() * Math.cos(2 * Math.PI * ((long) mode * d % sites) / sites);
      }
      return OptionalDouble.of(Math.abs(sum) < 1e-10 ? 0 : sum);
    }
  }

  /** An operator, measured through its local estimator {@code <x|O|psi> / <x|psi>}. */
  record Local(String name, Operator operator, @Nullable Double known) implements Observable {
    public static final String ENERGY = "energy";

    public static Local of(String name, Operator operator, OptionalDouble known) {
      return new Local(name, operator, known.isPresent() ? known.getAsDouble() : null);
    }

    @Override
    public OptionalDouble exact(Model model) {
      return known == null ? OptionalDouble.empty() : OptionalDouble.of(known);
    }

    /** A single string uses the balanced form of the estimator. */
    public boolean isBalanced() {
      return operator.connections() == 1 && !name.equals(ENERGY);
    }

    @Override
    public double magnitude() {
      return operator.magnitude();
    }
  }
}
