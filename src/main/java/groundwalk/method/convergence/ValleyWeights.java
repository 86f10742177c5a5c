package groundwalk.method.convergence;

import groundwalk.core.Bits;
import groundwalk.core.MutableComplex;
import groundwalk.physics.model.Model;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/**
 * Finds the pilot chains whose valley holds none of |psi|^2 to speak of. The log of a valley's
 * weight is the mean of log |psi|^2 over it plus its entropy, which lies between zero and the sum
 * of its sites' entropies.
 */
final class ValleyWeights {
  /** A valley this much lighter than another, in the log, changes no estimate. */
  private static final double NEGLIGIBLE = 16;

  /** Each costs a whole amplitude. */
  private static final int INSTANTS = 16;

  private ValleyWeights() {}

  static BitSet negligible(Model model, List<PilotChain> chains) {
    List<SummaryStatistics> logs = chains.stream().map(own -> logs(model, own)).toList();
    double heaviest =
        logs.stream()
            .mapToDouble(own -> own.getMean() - own.getStandardDeviation())
            .max()
            .orElseThrow();
    BitSet negligible = new BitSet();
    for (int chain = 0; chain < chains.size(); chain++) {
      double entropy =
          Arrays.stream(chains.get(chain).frequencies(model.sites()))
              .map(p -> entropy(p) + entropy(1 - p))
              .sum();
      double most = logs.get(chain).getMean() + logs.get(chain).getStandardDeviation() + entropy;
      negligible.set(chain, most < heaviest - NEGLIGIBLE);
    }
    return negligible;
  }

  private static double entropy(double probability) {
    return probability > 0 ? -probability * Math.log(probability) : 0;
  }

  private static SummaryStatistics logs(Model model, PilotChain own) {
    SummaryStatistics logs = new SummaryStatistics();
    MutableComplex log = new MutableComplex();
    BitSet[] occupations = own.occupations();
    for (int instant = 0; instant < occupations.length; instant += occupations.length / INSTANTS) {
      model.state().logAmplitude(Bits.of(occupations[instant], model.sites()), log);
      logs.addValue(2 * log.re);
    }
    return logs;
  }
}
