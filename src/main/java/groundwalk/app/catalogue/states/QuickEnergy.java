package groundwalk.app.catalogue.states;

import groundwalk.core.Bits;
import groundwalk.core.ComplexArray;
import groundwalk.core.MutableComplex;
import groundwalk.core.Numbers;
import groundwalk.core.RandomStream;
import groundwalk.physics.model.SpotChecks;
import groundwalk.physics.operator.Entries;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.state.LocalValue;
import groundwalk.physics.state.State;
import groundwalk.physics.state.VectorState;
import groundwalk.physics.state.Walker;
import groundwalk.statistics.Series;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A state's energy in a fraction of a second: summed where that is cheap, and otherwise sampled.
 */
record QuickEnergy(double mean, double error) {
  private static final double MOST_SUMMED = 2e7;
  private static final int CHAINS = 8;
  private static final int FEWEST_SAMPLES = 2;

  /**
   * Of the whole state; or, given a start in its support, of the piece that H joins to the start.
   * An overflow gives NaN, which is lower than nothing.
   */
  static QuickEnergy of(Operator hamiltonian, State state, byte @Nullable [] start, int seed) {
    int sites = state.sites();
    if (Math.scalb(
            1.0
                + hamiltonian.connections()
                + (state.vector().isPresent() ? 0 : 4 * state.walkerBytes())
                + (state.isBatched() ? state.loneRatioNanoseconds() / 16 : 0),
            sites)
        <= MOST_SUMMED) {
      VectorState vector =
          start == null
              ? state.vector().orElseGet(() -> listed(state, index -> true))
              : listed(state, piece(hamiltonian, start)::get);
      return new QuickEnergy(vector.expectation(hamiltonian), 0);
    }
    // Moves along H cost a column each, so they are kept for states that need them.
    byte[] within =
        start != null && new SpotChecks(hamiltonian, state).isInPieces(false, start) ? start : null;
    double cost =
        (hamiltonian.connections() + 2.0 * sites)
            * (state.isBatched() ? state.loneRatioNanoseconds() / 16 : state.walkerBytes() / 64);
    int samples = (int) Math.max(FEWEST_SAMPLES, Math.min(64, 4e6 / cost));
    double[] means =
        IntStream.range(0, CHAINS)
            .parallel()
            .mapToDouble(
                chain ->
                    sampled(
                        hamiltonian,
                        state,
                        within,
                        samples,
                        RandomStream.stream(seed, "reading/" + chain)))
            .toArray();
    return new QuickEnergy(Series.mean(means), Math.sqrt(Series.variance(means) / CHAINS));
  }

  /** The basis states that H leads to from the start, in any number of moves. */
  private static BitSet piece(Operator hamiltonian, byte[] start) {
    BitSet reached = new BitSet();
    Deque<Integer> waiting = new ArrayDeque<>(List.of(Bits.index(start)));
    reached.set(waiting.getFirst());
    Entries entries = new Entries(hamiltonian);
    while (!waiting.isEmpty()) {
      hamiltonian.column(waiting.pop(), start.length, entries);
      for (int k = 0; k < entries.count; k++) {
        if (!reached.get(entries.rows[k])) {
          reached.set(entries.rows[k]);
          waiting.push(entries.rows[k]);
        }
      }
    }
    return reached;
  }

  private static VectorState listed(State state, IntPredicate kept) {
    ComplexArray logs = ComplexArray.zeros(1 << state.sites(), true);
    MutableComplex log = new MutableComplex();
    for (int index = 0; index < logs.length(); index++) {
      log.set(Double.NEGATIVE_INFINITY, 0);
      if (kept.test(index)) {
        state.logAmplitude(Bits.ofIndex(index, state.sites()), log);
      }
      logs.set(index, log.re, log.im);
    }
    return new VectorState(logs.exponentials());
  }

  /**
   * A vector's starts are exact draws. A formula gets Metropolis flips and exchanges, which heed no
   * sign. Within the piece of a start, either gets the moves of H.
   */
  private static double sampled(
      Operator hamiltonian,
      State state,
      byte @Nullable [] start,
      int samples,
      RandomStream random) {
    int sites = state.sites();
    boolean draws = start == null && state.vector().isPresent();
    Walker walker = state.walker(start == null ? state.randomStart(random) : start);
    Flips flips = new Flips(sites);
    MutableComplex ratio = new MutableComplex();
    int settling = state.isBatched() ? Math.min(32, 2 * samples) : 32;
    double sum = 0;
    for (int sample = 0; sample < samples; sample++) {
      if (draws) {
        walker = state.walker(state.randomStart(random));
      }
      for (int step = draws ? 0 : (sample == 0 ? settling : 2) * sites; step > 0; step--) {
        double odds =
            start == null
                ? proposeAny(state, flips, random)
                : proposeAlong(hamiltonian, walker.bits(), flips, random);
        if (odds > 0) {
          walker.ratio(flips, ratio);
          if (random.uniform() < odds * ratio.norm()) {
            walker.move(flips);
          }
        }
      }
      sum += new LocalValue(hamiltonian, walker).evaluate().re;
    }
    return sum / samples;
  }

  /** Sets the flips, and returns the chance of proposing their reverse over their own. */
  private static double proposeAny(State state, Flips flips, RandomStream random) {
    int sites = state.sites();
    int first = random.below(sites);
    int second = random.below(2) == 0 ? (first + 1) % sites : random.below(sites);
    flips.clear();
    flips.add(first);
    if (second != first && (state.cutTo().isPresent() || random.below(2) == 0)) {
      flips.add(second);
    }
    return 1;
  }

  /** The same, for one of the column's entries at random; zero if it has none. */
  private static double proposeAlong(
      Operator hamiltonian, byte[] bits, Flips flips, RandomStream random) {
    int[] entries = new int[2];
    Flips scratch = new Flips(bits.length);
    flips.clear();
    hamiltonian.connect(
        bits,
        scratch,
        (move, re, im) -> {
          if (random.below(++entries[0]) == 0) {
            flips.clear();
            for (int k = 0; k < move.count(); k++) {
              flips.add(move.site(k));
            }
          }
        });
    byte[] next = bits.clone();
    flips.applyTo(next);
    hamiltonian.connect(next, scratch, (move, re, im) -> entries[1]++);
    return (double) entries[0] / Math.max(1, entries[1]);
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
