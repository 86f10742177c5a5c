package groundwalk.job;

import groundwalk.chain.Start;
import groundwalk.core.BadInputException;
import groundwalk.model.Model;
import java.io.Serializable;
import java.security.SecureRandom;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A run that has passed every check.
 *
 * @param settings with the defaults and the seed written out
 */
public record Job(Settings settings, List<Point> points, int chains) implements Serializable {
  public static final Set<Key> KEYS =
      Models.keysAnd(
          Key.NOISE,
          Key.SAMPLER,
          Key.COMPLEX,
          Key.CHAINS,
          Key.TIME,
          Key.STEPS,
          Key.BURN_IN,
          Key.START,
          Key.OBSERVABLES,
          Key.SAMPLES,
          Key.SEED,
          Key.KERNEL);

  public static Job of(Settings settings, Inputs inputs) {
    return new JobBuilder(settings, inputs).build();
  }

  /** Draws a seed if there is none; 2^53 keeps it exact in every JSON reader. */
  public static Settings seeded(Settings settings) {
    return settings.has(Key.SEED)
        ? settings
        : settings.with(Key.SEED, new SecureRandom().nextLong(1L << 53));
  }

  public static long seed(Settings settings) {
    return settings.whole(Key.SEED, Long.MIN_VALUE, Long.MAX_VALUE);
  }

  public static Start start(Settings settings, Model model) {
    Start start = Start.parse(settings.text(Key.START));
    Optional<String> objection = start.objection(model);
    if (objection.isPresent()) {
      throw new BadInputException(
          "start %s is impossible: %s; correct it or use --start random"
              .formatted(BadInputException.quote(start.text()), objection.get()));
    }
    return start;
  }

  public long chainCount() {
    return (long) chains * points.size();
  }
}
