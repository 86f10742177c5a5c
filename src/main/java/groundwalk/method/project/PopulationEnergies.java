package groundwalk.method.project;

import groundwalk.statistics.Series;
import java.util.BitSet;
import java.util.List;

/** Compares the energies of the pilot's populations, each given at a series of instants. */
final class PopulationEnergies {
  /**
   * A population's energy must exceed the lowest by so many errors before its valley is left.
   * Chance does so once in 3.5 million.
   */
  private static final double CLEARLY = 5;

  /** The autocorrelation time that is allowed for, in instants. */
  private static final int CORRELATED = 4;

  /** Energies that agree to this share are equal. */
  private static final double ROUNDING = 1e-9;

  private PopulationEnergies() {}

  /**
   * The populations whose energies lie above another's by more than chance, and than their small
   * size explains.
   */
  static BitSet higher(List<double[]> energies, double length) {
    double[] means = energies.stream().mapToDouble(Series::mean).toArray();
    double[] squares =
        energies.stream()
            .mapToDouble(own -> Series.variance(own) * CORRELATED / own.length)
            .toArray();
    // The allowance for correlations would swamp the bias of a long pilot, so that takes the
    // measured error.
    double[] measured =
        energies.stream()
            .mapToDouble(
                own ->
                    Series.variance(Series.coarsen(own, CORRELATED, own.length / CORRELATED))
                        * CORRELATED
                        / own.length)
            .toArray();
    BitSet higher = new BitSet();
    for (int own = 0; own < means.length; own++) {
      for (int other = 0; other < means.length; other++) {
        // A population's bias is half its energy's squared error times the measured time, which is
        // half the length. Twice that is allowed.
        double margin =
            CLEARLY * Math.sqrt(squares[own] + squares[other]) + measured[own] * length / 2;
        if (means[own] - means[other] > margin + ROUNDING * Math.abs(means[own])) {
          higher.set(own);
        }
      }
    }
    return higher;
  }
}
