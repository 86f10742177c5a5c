package groundwalk.job;

import groundwalk.chain.Ensemble;
import groundwalk.chain.MarkovProcess;
import groundwalk.chain.Sampler;
import groundwalk.chain.Start;
import groundwalk.core.BadInputException;
import groundwalk.core.Names;
import groundwalk.core.Numbers;
import groundwalk.model.Kernel;
import groundwalk.model.Model;
import groundwalk.observable.Measurement;
import groundwalk.observable.Observable;
import groundwalk.observable.ObservableNames;
import java.io.Serializable;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A run that has passed every check.
 *
 * @param settings with the defaults and the seed written out
 * @param burnIn null for auto
 */
public record Job(Settings settings, List<Point> points, int chains, @Nullable Double burnIn)
    implements Serializable {

  public static final Set<Key> KEYS = Collections.unmodifiableSet(EnumSet.allOf(Key.class));

  private static final int MAX_CHAINS = 1_000_000;
  private static final long MAX_SAMPLES = 10_000_000_000L;

  /** Past this many moves the clock, a double, no longer resolves a holding time well. */
  private static final double MAX_MOVES = 1e13;

  public static Job of(Settings given) {
    Settings settings = seeded(given).withDefaults(KEYS);
    List<Model> models = Models.of(settings);
    int chains = (int) settings.whole(Key.CHAINS, 1, MAX_CHAINS);
    Double burnIn =
        settings.is(Key.BURN_IN, "auto")
            ? null
            : settings.nonNegative(Key.BURN_IN, settings.text(Key.BURN_IN));
    Model largest = models.get(models.size() - 1);
    for (String name : settings.list(Key.OBSERVABLES)) {
      if (ObservableNames.resolve(name, largest).isEmpty()) {
        throw new BadInputException(
            "observable %s does not fit %d sites; sites count from 0 and distances from 1, both to %d"
                .formatted(BadInputException.quote(name), largest.sites(), largest.sites() - 1));
      }
    }
    List<Sampler> samplers =
        settings.list(Key.SAMPLER).stream()
            .map(name -> Names.parse(Sampler.class, "sampler", name))
            .distinct()
            .toList();
    List<Point> points = new ArrayList<>();
    for (Model model : models) {
      for (Sampler sampler : samplers) {
        points.add(point(settings, model, sampler, chains, burnIn == null ? 0 : burnIn));
      }
    }
    return new Job(settings, List.copyOf(points), chains, burnIn);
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

  private static Point point(
      Settings settings, Model model, Sampler sampler, int chains, double burnIn) {
    Kernel kernel = settings.choice(Key.KERNEL, Kernel.class);
    MarkovProcess process =
        new MarkovProcess(
            model, sampler, kernel, seed(settings), model.sites() + "/" + Names.of(sampler));
    double time = settings.positive(Key.TIME);
    double longest = MAX_MOVES / model.sites() * process.timeUnit();
    if (time + burnIn > longest) {
      throw new BadInputException(
          "time and burn-in exceed %s, the most that a chain of %d sites can resolve; use more chains instead"
              .formatted(Numbers.round(longest, 2), model.sites()));
    }
    List<Observable> observables = observables(settings, model);
    Measurement measurement =
        new Measurement(
            observables,
            kernel,
            process.timeUnit(),
            sampler.finestBin(model),
            bins(chains, observables.size()));
    long samples = settings.whole(Key.SAMPLES, 0, MAX_SAMPLES);
    return new Point(
        new Ensemble(process, start(settings, model), measurement, chains, time, samples));
  }

  /** In a sweep, a size leaves out the observables that do not fit it. */
  private static List<Observable> observables(Settings settings, Model model) {
    Map<String, Observable> byName = new LinkedHashMap<>();
    for (String name : settings.list(Key.OBSERVABLES)) {
      ObservableNames.resolve(name, model)
          .forEach(observable -> byName.putIfAbsent(observable.name(), observable));
    }
    return List.copyOf(byName.values());
  }

  /** Enough bins to pin tau to about 2%, fewer where many observables would swell the output. */
  private static int bins(int chains, int observables) {
    double share = Math.min(1 << 17, (1 << 20) / (observables + 1.0)) / chains;
    return (int) Numbers.powerOfTwoAtMost(Math.max(chains < 16 ? 512 : 64, Math.min(share, 16384)));
  }

  public long chainCount() {
    return (long) chains * points.size();
  }
}
