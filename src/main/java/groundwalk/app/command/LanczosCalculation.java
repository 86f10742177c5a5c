package groundwalk.app.command;

import groundwalk.app.catalogue.JobModels;
import groundwalk.app.catalogue.LowSectors;
import groundwalk.app.catalogue.Models;
import groundwalk.app.catalogue.Observables;
import groundwalk.app.catalogue.states.StateRequest;
import groundwalk.app.catalogue.states.SymmetryKeys;
import groundwalk.core.BadInputException;
import groundwalk.core.Inputs;
import groundwalk.core.Source;
import groundwalk.job.Calculation;
import groundwalk.job.Method;
import groundwalk.job.Optimiser;
import groundwalk.job.Setup;
import groundwalk.job.keys.Cores;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.KeyList;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Limits;
import groundwalk.job.keys.Settings;
import groundwalk.method.chain.ChainOptions;
import groundwalk.method.lanczos.LanczosLayout;
import groundwalk.method.optimise.OptimisationKeys;
import groundwalk.physics.model.Model;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The lanczos command: an optimisation unless a state is given, and then Lanczos steps on that
 * state. The excitations command does the same in each of the {@link LowSectors}.
 */
public final class LanczosCalculation implements Calculation {
  private static final KeyList KEYS =
      new KeyList().with(Models.RUN_KEYS).with(OptimisationKeys.KEYS).with(Observables.KEY);

  private static final Key STEPS =
      KEYS.declare(
          "lanczos-steps",
          "N",
          "auto",
          "1, 2 or 3; auto takes 2 where that is affordable. Here --time counts sweeps, and --chains is 8 by default.");

  static {
    KEYS.with(
            Keys.OF_CHAINS.stream()
                .filter(key -> !key.equals(Keys.STEPS) && !key.equals(Keys.VARIANCE_REDUCTION))
                .toList())
        .with(Keys.EXTEND)
        .with(Keys.OF_LIMITS)
        .with(Keys.OUT);
  }

  /** One for each fold of the fit. */
  private static final int USUAL_CHAINS = 8;

  /** Enough to see that an energy is constant. */
  private static final int EXACT_SWEEPS = 16;

  private static final List<Key> OF_EXCITATIONS =
      new KeyList()
          .with(
              KEYS.stream()
                  .filter(
                      key ->
                          !SymmetryKeys.KEYS.contains(key)
                              && !List.of(Keys.ONES, Keys.SECTOR).contains(key))
                  .toList())
          .with(LowSectors.MOMENTA);

  private final boolean excitations;

  LanczosCalculation(boolean excitations) {
    this.excitations = excitations;
  }

  @Override
  public String command() {
    return excitations ? "excitations" : "lanczos";
  }

  @Override
  public String description() {
    return excitations
        ? "Find the lowest level of each symmetry sector by Lanczos steps, and from those the singlet and triplet gaps."
        : "Lower a state's energy by Lanczos steps, which also mend its signs. Optimises one first if none is given.";
  }

  @Override
  public List<Key> keys() {
    return excitations ? OF_EXCITATIONS : KEYS;
  }

  private JobModels models(Settings settings, Inputs inputs) {
    JobModels models = JobModels.of(settings, inputs, false);
    if (excitations && models.problems().isEmpty()) {
      throw new BadInputException(
          "this model has only its ground state built in; give --model heisenberg, --model ising or --hamiltonian");
    }
    return excitations ? models.inSectors() : models;
  }

  @Override
  public Setup begin(Settings asked, Inputs inputs) {
    requireUsed(asked, asked);
    Settings given =
        excitations
            ? forGaps(asked)
            : NetworkBudget.of(asked, KEYS, inputs)
                .forLanczos(USUAL_CHAINS, timed -> costliestSweep(timed, inputs));
    if (excitations && given.has(StateRequest.STATE) && !given.is(StateRequest.STATE, "exact")) {
      throw given.refusal(
          StateRequest.STATE, "exact, or leave it out to optimise a state in each sector");
    }
    if (excitations && given.text(Keys.START).matches("[01]+")) {
      throw given.refusal(Keys.START, "random, since a string may have no weight in some sectors");
    }
    Settings full = withDefaults(given, inputs);
    LanczosLayout layout = layout(full);
    JobModels models = models(full, inputs).withoutIdleKeys().withSectorOfStart();
    Settings settings = models.settings();
    if (!given.has(Keys.TIME)) {
      settings =
          given.has(Keys.TARGET_ERROR)
              ? settings.with(Keys.TIME, LanczosLayout.FEWEST_SWEEPS)
              : settings
                  .with(usualLength(layout, models.givenOrOptimised(List.of())))
                  .withDefault(Keys.EXTEND, Keys.USUAL_EXTENSION);
    }
    return new Steps(settings, models, new Observables(settings, inputs));
  }

  private Settings withDefaults(Settings given, Inputs inputs) {
    return Models.withDefaults(
            Cores.withChains(given.seeded(), USUAL_CHAINS).withDefault(Observables.KEY, "energy"),
            keys(),
            inputs)
        .without(Keys.OUT);
  }

  /** Over the points of a job with a given state. Its other readings change no cost. */
  private double costliestSweep(Settings given, Inputs inputs) {
    Settings full = withDefaults(given.with(Keys.READINGS, "off"), inputs);
    return models(full, inputs).withGivenStates().stream()
        .mapToDouble(layout(full)::sweepSeconds)
        .max()
        .orElseThrow();
  }

  /** A sweep has one length, that of its costliest point. */
  private static Settings usualLength(LanczosLayout layout, List<Model> models) {
    return Settings.NONE.with(
        Keys.TIME, (long) models.stream().mapToDouble(layout::usualLength).min().orElseThrow());
  }

  @Override
  public Setup restore(Settings resolved, Inputs inputs) {
    return new Steps(resolved, models(resolved, inputs), new Observables(resolved, inputs));
  }

  /** The gaps need the energy, which for an exact state is the same at every string. */
  private static Settings forGaps(Settings asked) {
    if (asked.has(Observables.KEY) && !asked.is(Observables.KEY, "energy")) {
      return asked.list(Observables.KEY).stream().anyMatch("energy"::equalsIgnoreCase)
          ? asked
          : asked.with(Observables.KEY, "energy," + asked.text(Observables.KEY));
    }
    return asked.has(StateRequest.STATE)
        ? asked
            .withDefault(Keys.TIME, EXACT_SWEEPS)
            .withDefault(Keys.BURN_IN, 0)
            .withDefault(Keys.CHAINS, 1)
            .withDefault(STEPS, 1)
        : asked;
  }

  /** Null for auto. */
  private static @Nullable Integer steps(Settings settings) {
    return settings.is(STEPS, "auto")
        ? null
        : (int) settings.whole(STEPS, 1, LanczosLayout.MOST_STEPS);
  }

  private static LanczosLayout layout(Settings settings) {
    return new LanczosLayout(ChainOptions.of(settings), steps(settings));
  }

  private record Steps(Settings settings, JobModels models, Observables names) implements Setup {
    @Override
    public List<Optimiser> optimisers() {
      return models.neededOptimisers();
    }

    @Override
    public Settings usualLengths(List<Source> found) {
      return usualLength(layout(settings), models.givenOrOptimised(found));
    }

    @Override
    public List<Method> points(List<Source> found) {
      return names.points(
          models.givenOrOptimised(found),
          (model, observables) ->
              layout(settings).point(model, observables, names.notes(), Limits.patience(settings)));
    }
  }

  @Override
  public void requireUsed(Settings stored, Settings lengths) {
    if (lengths.has(Keys.STEPS)) {
      throw new BadInputException(
          "steps does not apply to lanczos; give --lanczos-steps for their number, or --time for the sweeps");
    }
  }
}
