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
 */
public record Job(Settings settings, List<Point> points, int chains) implements Serializable {

  public static final Set<Key> KEYS =
      Models.keysAnd(
          Key.NOISE,
          Key.SAMPLER,
          Key.CHAINS,
          Key.TIME,
          Key.STEPS,
          Key.BURN_IN,
          Key.START,
          Key.OBSERVABLES,
          Key.SAMPLES,
          Key.SEED,
          Key.KERNEL);

  private static final int MAX_CHAINS = 1_000_000;
  private static final long MAX_SAMPLES = 10_000_000_000L;

  /** Past this many moves the clock, a double, no longer resolves a holding time well. */
  private static final double MAX_MOVES = 1e13;

  public static Job of(Settings given) {
    Settings settings = seeded(given).only(KEYS).withDefaults(KEYS);
    List<Model> models = Models.corrupted(settings);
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
    for (boolean discrete : List.of(true, false)) {
      Key used = discrete ? Key.STEPS : Key.TIME;
      Key unused = discrete ? Key.TIME : Key.STEPS;
      if (given.has(unused)
          && !given.has(used)
          && samplers.stream().allMatch(sampler -> sampler.isDiscrete() == discrete)) {
        throw new BadInputException(
            "%s does not apply to %s; give --%s"
                .formatted(unused, settings.text(Key.SAMPLER), used));
      }
    }
    List<Point> points = new ArrayList<>();
    for (Model model : models) {
      for (Sampler sampler : samplers) {
        points.add(point(settings, model, sampler, chains, burnIn));
      }
    }
    return new Job(settings, List.copyOf(points), chains);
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
      Settings settings, Model model, Sampler sampler, int chains, @Nullable Double burnIn) {
    Kernel kernel = settings.choice(Key.KERNEL, Kernel.class);
    MarkovProcess process =
        new MarkovProcess(
            model,
            sampler,
            kernel,
            seed(settings),
            model.sites() + "/" + model.corruption().noise() + "/" + Names.of(sampler));
    double time =
        sampler.isDiscrete()
            ? (double) settings.whole(Key.STEPS, 1, (long) MAX_MOVES)
            : settings.positive(Key.TIME);
    Start start = start(settings, model);
    if (sampler == Sampler.EXACT) {
      start = Start.EXACT;
      Optional<String> objection = start.objection(model);
      if (objection.isPresent()) {
        throw new BadInputException(
            "sampler exact is impossible at "
                + model.sites()
                + " sites: "
                + objection.get()
                + "; use ctmc");
      }
    }
    // An exact start is in equilibrium already.
    Double discarded =
        sampler == Sampler.EXACT || (burnIn == null && start.equals(Start.EXACT))
            ? Double.valueOf(0)
            : burnIn;
    if (discarded != null && sampler.isDiscrete()) {
      discarded = Math.ceil(discarded);
    }
    double longest =
        sampler.isDiscrete() ? 2 * MAX_MOVES : MAX_MOVES / model.sites() * process.timeUnit();
    if (time + (discarded == null ? 0 : discarded) > longest) {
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
    if (sampler.isDiscrete() && samples > chains * time) {
      throw new BadInputException(
          "samples exceeds chains times steps, so some would repeat; raise --steps");
    }
    return new Point(new Ensemble(process, start, measurement, chains, time, samples), discarded);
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
