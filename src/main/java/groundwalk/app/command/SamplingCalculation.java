package groundwalk.app.command;

import groundwalk.app.catalogue.Models;
import groundwalk.app.catalogue.Observables;
import groundwalk.app.catalogue.SpinModels;
import groundwalk.core.BadInputException;
import groundwalk.core.Inputs;
import groundwalk.core.Names;
import groundwalk.core.Source;
import groundwalk.job.Calculation;
import groundwalk.job.Method;
import groundwalk.job.Setup;
import groundwalk.job.keys.Cores;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.KeyList;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import groundwalk.method.chain.ChainOptions;
import groundwalk.method.chain.Sampler;
import groundwalk.method.sampling.InputChecks;
import groundwalk.method.sampling.Sampling;
import groundwalk.method.sampling.SamplingLayout;
import groundwalk.physics.model.Model;
import groundwalk.physics.observable.Observable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The run command: reads and checks its keys, the cheap ones first. */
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
  public Setup begin(Settings given, Inputs inputs) {
    requireUsed(given);
    return restore(
        resolve(NetworkBudget.of(given, KEYS, inputs).forRun(samplers(given)), KEYS, inputs),
        inputs);
  }

  @Override
  public Setup restore(Settings resolved, Inputs inputs) {
    return new Run(resolved, inputs);
  }

  private record Run(Settings settings, Inputs inputs) implements Setup {
    @Override
    public List<Method> points(List<Source> found) {
      return SamplingCalculation.points(
          settings, new Observables(settings, inputs), () -> Models.of(settings, inputs));
    }
  }

  /** For any command that ends in such a run. */
  static Settings resolve(Settings given, List<Key> keys, Inputs inputs) {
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
    Settings full =
        Models.withDefaults(Cores.withChains(settings.seeded(), Keys.USUAL_CHAINS), keys, inputs)
            .without(Keys.OUT);
    return given.has(Observables.KEY) || !SpinModels.namesAGraph(full)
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

  static List<Method> points(Settings settings, Observables names, Supplier<List<Model>> builder) {
    SamplingLayout layout =
        new SamplingLayout(
            ChainOptions.of(settings),
            settings.choice(COMPLEX, ComplexMethod.class) == ComplexMethod.ANCILLA,
            settings.has(CONTROLS)
                && settings.choice(CONTROLS, ControlKind.class) == ControlKind.SYMMETRY,
            settings.whole(SAMPLES, 0, MAX_SAMPLES));
    List<Sampler> samplers = samplers(settings);
    List<Model> models = builder.get();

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
        points.add(layout.point(model, sampler, observables, caveats));
        estimates += observables.size();
      }
    }
    return points;
  }
}
