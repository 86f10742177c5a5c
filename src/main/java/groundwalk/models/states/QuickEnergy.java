package groundwalk.models.states;

import groundwalk.core.Bits;
import groundwalk.core.ComplexArray;
import groundwalk.core.Generator;
import groundwalk.core.MutableComplex;
import groundwalk.core.Numbers;
import groundwalk.operator.Flips;
import groundwalk.operator.Operator;
import groundwalk.state.LocalEstimator;
import groundwalk.state.State;
import groundwalk.state.VectorState;
import groundwalk.state.Walker;
import groundwalk.stats.Series;
import java.util.stream.IntStream;

/**
 * A state's energy in a fraction of a second: summed where that is cheap, and otherwise sampled.
 */
record QuickEnergy(double mean, double error) {
  private static final double MOST_SUMMED = 2e7;
  private static final int CHAINS = 8;

  /** An overflow gives NaN, which is lower than nothing. */
  static QuickEnergy of(Operator hamiltonian, State state, int seed) {
    int sites = state.sites();
    if (Math.scalb(
            1.0
                + hamiltonian.connections()
                + (state.vector().isPresent() ? 0 : 4 * state.walkerBytes()),
            sites)
        <= MOST_SUMMED) {
      return new QuickEnergy(
          state.vector().orElseGet(() -> listed(state)).expectation(hamiltonian), 0);
    }
    double cost = (hamiltonian.connections() + 2.0 * sites) * state.walkerBytes() / 64;
    int samples = (int) Math.max(2, Math.min(64, 4e6 / cost));
    double[] means =
        IntStream.range(0, CHAINS)
            .parallel()
            .mapToDouble(
                chain ->
                    sampled(
                        hamiltonian, state, samples, Generator.stream(seed, "reading/" + chain)))
            .toArray();
    return new QuickEnergy(Series.mean(means), Math.sqrt(Series.variance(means) / CHAINS));
  }

  private static VectorState listed(State state) {
    ComplexArray logs = ComplexArray.zeros(1 << state.sites(), true);
    MutableComplex log = new MutableComplex();
    for (int index = 0; index < logs.length(); index++) {
      state.logAmplitude(Bits.ofIndex(index, state.sites()), log);
      logs.set(index, log.re, log.im);
    }
    return new VectorState(logs.exponentials());
  }

  /**
   * A vector's starts are exact draws. A formula gets Metropolis flips and exchanges, which heed no
   * sign.
   */
  private static double sampled(Operator hamiltonian, State state, int samples, Generator random) {
    int sites = state.sites();
    Walker walker = state.walker(state.randomStart(random));
    Flips flips = new Flips(sites);
    MutableComplex ratio = new MutableComplex();
    double sum = 0;
    for (int sample = 0; sample < samples; sample++) {
      if (state.vector().isPresent()) {
        walker = state.walker(state.randomStart(random));
      }
      for (int step = state.vector().isPresent() ? 0 : (sample == 0 ? 32 : 2) * sites;
          step > 0;
          step--) {
        int first = random.below(sites);
        int second = random.below(2) == 0 ? (first + 1) % sites : random.below(sites);
        flips.clear();
        flips.add(first);
        if (second != first && (state.cutTo().isPresent() || random.below(2) == 0)) {
          flips.add(second);
        }
        walker.ratio(flips, ratio);
        if (random.uniform() < ratio.norm()) {
          walker.move(flips);
        }
      }
      sum += new LocalEstimator(hamiltonian, walker).evaluate().re;
    }
    return sum / samples;
  }

  /** By five errors, and by a thousandth of its distance from the middle of the spectrum. */
  boolean isClearlyBelow(QuickEnergy other, Operator hamiltonian) {
    return other.mean - mean
        > 5 * Math.hypot(error, other.error)
            + 1e-3 * Math.abs(mean - hamiltonian.constant())
            + 1e-9 * hamiltonian.magnitude();
  }

  @Override
  public String toString() {
    return error == 0 ? Numbers.round(mean, 6) : Numbers.withError(mean, error);
  }
}
