package groundwalk.method.chain;

import groundwalk.physics.observable.Measurement;
import java.io.Serializable;
import java.util.List;

/**
 * The chains of one parameter point.
 *
 * @param time the measured time that each chain was first asked for; it spaces the samples
 * @param samples how many bit strings all chains together store in that time
 */
public record Ensemble(
    MarkovProcess process,
    Start start,
    Measurement measurement,
    int chains,
    double time,
    long samples)
    implements Serializable {

  /**
   * With one of these strings as the start, in turn by the chain's number; unchanged if there are
   * none.
   */
  public Ensemble startingAmong(List<String> starts, int chain) {
    return starts.isEmpty()
        ? this
        : new Ensemble(
            process,
            new Start(starts.get(chain % starts.size())),
            measurement,
            chains,
            time,
            samples);
  }

  /** When a chain takes its sample number {@code index}, counted from zero. */
  double sampleTime(int chain, long index) {
    long share = samples / chains + (chain < samples % chains ? 1 : 0);
    return index >= share ? Double.POSITIVE_INFINITY : time * ((index + 1.0) / share);
  }
}
