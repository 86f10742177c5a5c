package groundwalk.job;

import groundwalk.core.Inputs;
import groundwalk.core.Source;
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

  /** Writes out the seed and the defaults, and refuses keys that contradict each other. */
  Settings resolve(Settings given, Inputs inputs);

  /** What must be found before the points can be made. Takes resolved settings, as all below do. */
  default List<Optimiser> optimisers(Settings settings, Inputs inputs) {
    return List.of();
  }

  /** Takes the result of each search, or none to check the job with the optimisers' starts. */
  List<Method> points(Settings settings, Inputs inputs, List<Source> found);

  /** Refuses a length that the stored job would not use. */
  void requireUsed(Settings stored, Settings lengths);

  /** The limit on chains, and on rows of estimates, in a job. */
  int MOST = 1_000_000;
}
