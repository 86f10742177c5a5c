package groundwalk.physics.observable;

import groundwalk.core.MutableComplex;
import groundwalk.core.Numbers;
import groundwalk.core.RandomStream;
import groundwalk.physics.dynamics.Dynamics;
import groundwalk.physics.dynamics.GenericDynamics;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.state.Walker;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** For any model: g is each diagonal observable itself, under all the chain's moves. */
public record GenericControls(Operator hamiltonian, List<Estimator> diagonal, double interval)
    implements Controls {
  private static final int MOST = 16;

  /**
   * Rates fade to zero as the amplitude ratio nears this or its reciprocal, which keeps detailed
   * balance. Otherwise the mean would be zero only thanks to states too rare to be seen.
   */
  private static final double LARGEST_RATIO = 16;

  /** Evaluations for each time that every site has moved once; at most one a jump. */
  private static final int RESOLUTION = 12;

  public static Optional<Controls> of(
      QuantumSystem model, double timeUnit, List<Estimator> observables) {
    List<Estimator> diagonal =
        observables.stream().filter(Estimator::isDiagonal).limit(MOST).toList();
    if (diagonal.isEmpty()) {
      return Optional.empty();
    }
    RandomStream random = RandomStream.stream(0, "controls");
    Dynamics dynamics =
        new GenericDynamics(
            model.hamiltonian(), model.state().walker(model.state().randomStart(random)));
    Flips next = new Flips(model.sites());
    // The time unit only bounds the jump rate, so a short walk measures it.
    double time = 0;
    int jumps = 200;
    for (int jump = -Math.min(2 * model.sites(), jumps); jump < jumps; jump++) {
      double held = dynamics.plan(random, next);
      if (Double.isInfinite(held)) {
        return Optional.empty();
      }
      time += jump < 0 ? 0 : held;
      dynamics.walker().move(next);
    }
    double interval =
        Math.max(
            timeUnit / 8,
            Math.min(
                16 * timeUnit, time / jumps * Math.max(2, (double) model.sites() / RESOLUTION)));
    return Optional.of(
        new GenericControls(model.hamiltonian(), diagonal, Numbers.powerOfTwoAtMost(interval)));
  }

  @Override
  public int count() {
    return diagonal.size();
  }

  @Override
  public List<Integer> serving(Estimator observable) {
    return IntStream.range(0, diagonal.contains(observable) ? count() : 0).boxed().toList();
  }

  @Override
  public Consumer<double[]> at(Walker walker) {
    byte[] bits = new byte[walker.bits().length];
    Flips scratch = new Flips(bits.length);
    MutableComplex ratio = new MutableComplex();
    double[] changes = new double[count()];
    return values -> {
      System.arraycopy(walker.bits(), 0, bits, 0, bits.length);
      Arrays.fill(values, 0);
      hamiltonian.connect(
          walker.bits(),
          scratch,
          (flips, re, im) -> {
            boolean matters = false;
            for (int k = 0; k < changes.length; k++) {
              changes[k] = diagonal.get(k).change(bits, flips);
              matters |= changes[k] != 0;
            }
            if (matters) {
              walker.ratio(flips, ratio);
              double size = Math.sqrt(ratio.norm());
              double rate =
                  GenericDynamics.rate(re, im, ratio)
                      * Math.max(0, Math.min(1, LARGEST_RATIO * Math.min(size, 1 / size) - 1));
              for (int k = 0; k < changes.length; k++) {
                values[k] += rate * changes[k];
              }
            }
          });
    };
  }
}
