package groundwalk.job;

import groundwalk.core.Inputs;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.Settings;
import java.util.List;

/** A command whose work is a list of methods, and which therefore checkpoints and resumes. */
public interface Calculation {
  String command();

  default List<String> aliases() {
    return List.of();
  }

  String description();

  List<Key> keys();

  /**
   * A new job. Writes out the seed and the defaults, and refuses keys that contradict each other.
   */
  Setup begin(Settings given, Inputs inputs);

  /** A job whose settings are written out already. */
  Setup restore(Settings resolved, Inputs inputs);

  /** The settings of a new job, for those who need nothing else of it. */
  default Settings resolve(Settings given, Inputs inputs) {
    return begin(given, inputs).settings();
  }

  /** Refuses a length that the stored job would not use. */
  void requireUsed(Settings stored, Settings lengths);

  /** The limit on chains, and on rows of estimates, in a job. */
  int MOST = 1_000_000;
}
