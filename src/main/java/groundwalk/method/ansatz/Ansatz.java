package groundwalk.method.ansatz;

import groundwalk.job.keys.Key;
import groundwalk.physics.model.GroundStateProblem;
import groundwalk.physics.state.State;
import java.util.List;
import java.util.Optional;

/**
 * A form of wave function that can be optimised. A new one implements this in a file of its own,
 * and takes a line in {@link Ansatzes#ALL}.
 */
public interface Ansatz {
  /** The value of the key ansatz that asks for it. */
  String name();

  /** The keys that it reads, beside those that every ansatz takes. */
  List<Key> keys();

  /** Whether one of its keys has any effect on this request. A key without effect is refused. */
  default boolean heeds(Key key, AnsatzRequest request) {
    return true;
  }

  /** Where the job names no ansatz, those with the largest number are raced. An RBM has zero. */
  int preference(AnsatzRequest request);

  /** What it needs and this problem lacks, if anything. */
  default Optional<String> unmetNeed(GroundStateProblem problem) {
    return Optional.empty();
  }

  /** Its variants for this request, which are raced. */
  List<Parametrisation> variants(AnsatzRequest request);

  /**
   * Whether a file's arrays are exactly those of such a state, with the right shapes and values.
   */
  boolean isSound(StoredState stored);

  /** Why a state vanishes on the strings with this number of ones, if it does. */
  default Optional<String> objectionToOnes(StoredState stored, int ones) {
    return Optional.empty();
  }

  /** Takes arrays that are sound. */
  State state(StoredState stored);
}
