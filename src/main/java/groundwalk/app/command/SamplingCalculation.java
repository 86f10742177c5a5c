package groundwalk.app.command;

import groundwalk.app.catalogue.Models;
import groundwalk.app.catalogue.Observables;
import groundwalk.app.catalogue.SpinModels;
import groundwalk.core.BadInputException;
import groundwalk.core.Inputs;
import groundwalk.core.Names;
import groundwalk.core.Numbers;
import groundwalk.core.Source;
import groundwalk.job.Calculation;
import groundwalk.job.Method;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.KeyList;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Limits;
import groundwalk.job.keys.Settings;
import groundwalk.method.chain.Ensemble;
import groundwalk.method.chain.MarkovProcess;
import groundwalk.method.chain.ParameterPoint;
import groundwalk.method.chain.Sampler;
import groundwalk.method.chain.Start;
import groundwalk.method.sampling.InputChecks;
import groundwalk.method.sampling.Sampling;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.model.Model;
import groundwalk.physics.observable.Controls;
import groundwalk.physics.observable.Estimator;
import groundwalk.physics.observable.Measurement;
import groundwalk.physics.observable.Observable;
import groundwalk.physics.observable.SingletControls;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The run command: checks its settings, the cheap ones first, and lays out its points. */
public final class SamplingCalculation implements Calculation {
  private static final KeyList KEYS = new KeyList().with(Models.RUN_KEYS).with(Observables.KEY);
  public static final Key SAMPLER =
      KEYS.declare(
          "sampler",
          "LIST",
          "ctmc",
          "Any of " + Stream.of(Sampler.values()).map(Names::of).toList() + ".");
  private static final Key COMPLEX =
      KEYS.declare(
          "complex", "NAME", "fixed-phase", "fixed-phase, or ancilla for the paper's Lemma 1.");

  /** Jobs that were stored before this key existed lack it, and go on with moves. */
  private static final Key CONTROLS =
      KEYS.declare(
          "controls",
          "KIND",
          "symmetry",
          "symmetry, which a singlet's correlators allow; or moves for those of the chain's rates alone.");

  private static final Key SAMPLES =
      KEYS.declare(
          "samples",
          "N",
          "0",
          "Also store N bit strings for each size and sampler, at fixed chain times.");

  static {
    KEYS.with(Keys.OF_CHAINS).with(Keys.OF_LIMITS).with(Keys.OUT);
  }

  private static final long MAX_SAMPLES = 10_000_000_000L;

  private enum ControlKind {
    SYMMETRY,
    MOVES
  }

  private enum ComplexMethod {
    FIXED_PHASE,
    ANCILLA
  }

  @Override
  public String command() {
    return "run";
  }

  @Override
  public String description() {
    return "Sample a state and estimate observables.";
  }

  @Override
  public List<Key> keys() {
    return KEYS;
  }

  @Override
  public Settings resolve(Settings given, Inputs inputs) {
    return resolve(given, KEYS, inputs);
  }

  /** For any command that ends in such a run. */
  public static Settings resolve(Settings given, List<Key> keys, Inputs inputs) {
    requireUsed(given);
    if (given.has(Keys.TARGET_ERROR)
        && !given.is(SAMPLES, "0")
        && !given.has(Keys.TIME)
        && !given.has(Keys.STEPS)) {
      throw new BadInputException(
          "samples are spread over the first length, which target-error leaves short; give --time or --steps too");
    }
    // With a target error, a length is only the first look.
    Settings settings =
        given.has(Keys.TARGET_ERROR)
            ? given.withDefault(Keys.TIME, Sampling.FIRST_LOOK).withDefault(Keys.STEPS, 1000)
            : given;
    Settings full = Models.withDefaults(settings.seeded(), keys, inputs).without(Keys.OUT);
    return given.has(Observables.KEY) || !SpinModels.namesALattice(full)
        ? full
        : full.with(Observables.KEY, "energy");
  }

  private static List<Sampler> samplers(Settings settings) {
    return settings.list(SAMPLER).stream()
        .map(name -> Names.parse(List.of(Sampler.values()), "sampler", name))
        .distinct()
        .toList();
  }

  @Override
  public void requireUsed(Settings stored, Settings lengths) {
    requireUsed(stored.without(Keys.TIME, Keys.STEPS).with(lengths));
  }

  private static void requireUsed(Settings given) {
    for (boolean discrete : List.of(true, false)) {
      Key used = discrete ? Keys.STEPS : Keys.TIME;
      Key unused = discrete ? Keys.TIME : Keys.STEPS;
      if (given.has(unused)
          && !given.has(used)
          && samplers(given).stream().allMatch(sampler -> sampler.isDiscrete() == discrete)) {
        throw new BadInputException(
            "%s does not apply to %s; give --%s".formatted(unused, given.text(SAMPLER), used));
      }
    }
  }

  @Override
  public List<Method> points(Settings settings, Inputs inputs, List<Source> found) {
    return points(settings, inputs, () -> Models.of(settings, inputs));
  }

  public static List<Method> points(
      Settings settings, Inputs inputs, Supplier<List<Model>> builder) {
    Layout layout = new Layout(settings);
    List<Sampler> samplers = samplers(settings);
    List<Model> models = builder.get();
    Observables names = new Observables(settings, inputs);
    List<Method> points = new ArrayList<>();
    long estimates = 0;
    // A sweep of zz:all could otherwise fill the memory before the limit is checked.
    for (int k = 0; k < models.size() && estimates <= MOST; k++) {
      Model model = models.get(k);
      List<Observable> observables =
          names.resolve(model, model.sites() == models.get(models.size() - 1).sites());
      List<String> caveats =
          Stream.concat(InputChecks.of(model).stream(), names.notes().stream()).toList();
      for (Sampler sampler : samplers) {
        points.add(new Sampling(layout.point(model, sampler, observables, caveats)));
        estimates += observables.size();
      }
    }
    return points;
  }

  /** What all points share. */
  private static final class Layout {
    private final Settings settings;
    private final KernelChoice kernel;
    private final int chains;
    private final long samples;
    private final @Nullable Double burnIn;

    Layout(Settings settings) {
      this.settings = settings;
      KernelChoice chosen = KernelChoice.of(settings);
      kernel =
          settings.choice(COMPLEX, ComplexMethod.class) == ComplexMethod.ANCILLA
              ? KernelChoice.ANCILLA
              : chosen;
      chains = (int) settings.whole(Keys.CHAINS, 1, MOST);
      samples = settings.whole(SAMPLES, 0, MAX_SAMPLES);
      burnIn = settings.burnIn();
    }

    ParameterPoint point(
        Model model, Sampler sampler, List<Observable> observables, List<String> caveats) {
      String name = model.sites() + "/" + model.variant().noise() + "/" + Names.of(sampler);
      MarkovProcess process = new MarkovProcess(model, sampler, kernel, settings.seed(), name);
      Start start = Start.of(settings, model);
      if (sampler == Sampler.EXACT) {
        start = Start.EXACT;
        start
            .objection(model)
            .ifPresent(
                why -> {
                  throw new BadInputException(
                      "sampler exact is impossible at %d sites: %s; use ctmc"
                          .formatted(model.sites(), why));
                });
      }
      // An exact start is in equilibrium already.
      Double discarded =
          sampler == Sampler.EXACT || (burnIn == null && start.equals(Start.EXACT))
              ? Double.valueOf(0)
              : burnIn;
      if (discarded != null && sampler.isDiscrete()) {
        discarded = Math.ceil(discarded);
      }
      double length = Sampling.length(settings, process, samples > 0);
      if (sampler.isDiscrete() && samples > chains * length) {
        throw new BadInputException(
            "samples exceeds chains times steps, so some would repeat; raise --steps");
      }

      Measurement measurement =
          new Measurement(
              observables,
              kernel,
              process.timeUnit(),
              sampler.finestBin(model),
              bins(observables.stream().mapToInt(observable -> observable.parts().size()).sum()),
              settings.isOn(Keys.VARIANCE_REDUCTION)
                  ? controls(process, Estimator.only(Estimator.class, observables)).orElse(null)
                  : null);
      return new ParameterPoint(
          new Ensemble(process, start, measurement, chains, length, samples),
          discarded,
          caveats,
          InputChecks.aboutPieces(model, sampler, start).orElse(null),
          Limits.of(settings).targetError());
    }

    private Optional<Controls> controls(MarkovProcess process, List<Estimator> estimators) {
      Model model = process.model();
      Optional<Controls> moves =
          process.sampler() == Sampler.EXACT
              ? Optional.empty()
              : model.controls(kernel, estimators);
      boolean symmetry =
          settings.has(CONTROLS)
              && settings.choice(CONTROLS, ControlKind.class) == ControlKind.SYMMETRY
              && process.sampler() != Sampler.EXACT
              && kernel != KernelChoice.ANCILLA;
      return (symmetry
              ? SingletControls.of(model, estimators, moves.orElse(null), process.timeUnit())
              : Optional.<Controls>empty())
          .or(() -> moves.filter(own -> process.sampler() == Sampler.CTMC));
    }

    /** Enough bins to pin tau to about 2%, fewer where many observables would swell the output. */
    private int bins(int observables) {
      double share = Math.min(1 << 17, (1 << 20) / (observables + 1.0)) / chains;
      return (int)
          Numbers.powerOfTwoAtMost(Math.max(chains < 16 ? 512 : 64, Math.min(share, 16384)));
    }
  }
}
