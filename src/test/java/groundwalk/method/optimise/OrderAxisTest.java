package groundwalk.method.optimise;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.app.command.Calculations;
import groundwalk.core.Bits;
import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.method.ansatz.Parametrisation;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.state.State;
import groundwalk.physics.state.Walker;
import groundwalk.support.Local;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;

class OrderAxisTest {
  /** The mean of M_z^2 over that of M^2 / 3, summed over all strings. */
  private static double isotropy(State state, double[] signs) {
    int sites = signs.length;
    double along = 0;
    double all = 0;
    MutableComplex value = new MutableComplex();
    for (int index = 0; index < 1 << sites; index++) {
      byte[] bits = Bits.ofIndex(index, sites);
      if (2 * Bits.weight(bits) == sites) {
        state.logAmplitude(bits, value);
        double weight = Math.exp(2 * value.re);
        double z =
            IntStream.range(0, sites).mapToDouble(site -> signs[site] * (1 - 2 * bits[site])).sum();
        along += weight * z * z;
        all += weight * (z * z + 2 * sites);
        Walker walker = state.walker(bits);
        for (int pair = 0; pair < sites * sites; pair++) {
          if (bits[pair / sites] != bits[pair % sites]) {
            walker.ratio(new Flips(2).setPair(pair / sites, pair % sites), value);
            all += weight * 2 * signs[pair / sites] * signs[pair % sites] * value.re;
          }
        }
      }
    }
    return 3 * along / all;
  }

  /** The last step's noise is about 0.03, so chance fails this less than once in a thousand. */
  @Test
  void aPlanarGuideIsWidenedToItsAimAndAWideOneIsLeftAlone() {
    StochasticReconfiguration search =
        (StochasticReconfiguration)
            Calculations.PROJECT
                .begin(Local.settings("model=heisenberg lattice=ladder cells=6"), Local::file)
                .optimisers()
                .get(0);
    OrderAxis axis = Objects.requireNonNull(search.axis());
    Parametrisation form = search.plan().starts().get(0).form();
    double[] planar = new double[form.size()];
    RandomStream random = RandomStream.stream(1, "axis");
    assertTrue(isotropy(form.state(planar), axis.signs()) < 0.3);
    assertEquals(0.7, isotropy(form.state(axis.freed(form, planar, random)), axis.signs()), 0.1);
    double[] wide = MathArrays.scale(0.06, form.square(axis.signs()));
    assertArrayEquals(wide, axis.freed(form, wide, random));
  }
}
