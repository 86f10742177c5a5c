package groundwalk.app.catalogue;

import groundwalk.app.catalogue.states.GivenHamiltonian;
import groundwalk.app.catalogue.states.ModelFamily;
import groundwalk.app.catalogue.states.OptimisedStates;
import groundwalk.app.catalogue.states.StateRequest;
import groundwalk.app.catalogue.states.States;
import groundwalk.core.BadInputException;
import groundwalk.core.Inputs;
import groundwalk.core.Names;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.KeyList;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import groundwalk.physics.model.Model;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Builds the models that a job names. */
public final class Models {
  /** The first is the default. */
  private static final List<ModelFamily> NAMED =
      List.of(
          RingFamily.FAMILY,
          ConformalFamilies.INHOMOGENEOUS,
          ConformalFamilies.LAUGHLIN,
          SpinModels.HEISENBERG,
          SpinModels.ISING);

  private static final Key MODEL =
      new Key(
          "model",
          "NAME",
          null,
          "One of " + NAMED + "; the first is the default, and heisenberg on a lattice.");

  /** The keys that describe a model. */
  public static final KeyList KEYS = new KeyList().with(MODEL).with(Keys.OF_MODELS);

  /** The same for a command with chains. */
  public static final KeyList RUN_KEYS = new KeyList();

  static {
    NAMED.forEach(family -> KEYS.with(family.keys()));
    RUN_KEYS.with(KEYS.with(FileModel.FAMILY.keys()));
    NAMED.forEach(family -> RUN_KEYS.with(family.runKeys()));
  }

  private Models() {}

  /** Writes out the defaults, and the model's name unless a file takes its place. */
  public static Settings withDefaults(Settings given, List<Key> keys, Inputs inputs) {
    Settings settings = withStoredModel(given, inputs);
    Settings named =
        settings.has(FileModel.HAMILTONIAN)
            ? settings
            : settings.withDefault(
                MODEL, SpinModels.namesAGraph(settings) ? SpinModels.HEISENBERG : NAMED.get(0));
    return named.withDefaults(keys).only(keys);
  }

  /** With these keys of the job that filled its folder of a state, where it has none of its own. */
  public static Settings withStored(List<Key> keys, Settings given, Inputs inputs) {
    return hasStoredState(given) && inputs.isFolder(given.text(StateRequest.STATE))
        ? OptimisedStates.jobOf(given.text(StateRequest.STATE), inputs).only(keys).with(given)
        : given;
  }

  private static boolean hasStoredState(Settings given) {
    return given.has(StateRequest.STATE) && !given.is(StateRequest.STATE, "exact");
  }

  /** A folder as the state brings the keys of its model, where the job has none of its own. */
  private static Settings withStoredModel(Settings given, Inputs inputs) {
    if (!hasStoredState(given)) {
      return given;
    }
    if (!inputs.isFolder(given.text(StateRequest.STATE))) {
      if (!given.has(MODEL)
          && !given.has(FileModel.HAMILTONIAN)
          && !SpinModels.namesAGraph(given)) {
        throw given.refusal(
            StateRequest.STATE,
            "the folder of an optimisation, or give --hamiltonian or --model with a file");
      }
      return given;
    }
    Settings stored =
        SpinModels.withoutOtherGraph(
            OptimisedStates.jobOf(given.text(StateRequest.STATE), inputs), given);
    Settings named =
        given.has(MODEL) || given.has(FileModel.HAMILTONIAN)
            ? given
            : stored.only(List.of(MODEL, FileModel.HAMILTONIAN)).with(given);
    return SpinModels.overridden(stored.only(allowedKeys(family(named))).without(MODEL), named)
        .with(stored.only(List.of(StateRequest.STATE)));
  }

  private static ModelFamily family(Settings settings) {
    settings.refuseBoth(MODEL, FileModel.HAMILTONIAN);
    return settings.has(MODEL)
        ? Names.parse(NAMED, "model", settings.text(MODEL))
        : settings.has(FileModel.HAMILTONIAN) ? FileModel.FAMILY : NAMED.get(0);
  }

  private static List<Key> allowedKeys(ModelFamily family) {
    return new KeyList()
        .with(MODEL)
        .with(Keys.OF_MODELS)
        .with(family.keys())
        .with(family.runKeys());
  }

  /** The Hamiltonians alone; none if the model brings its own state. */
  public static List<GivenHamiltonian> hamiltonians(Settings settings, Inputs inputs) {
    refuseOtherKeys(settings, family(settings));
    List<GivenHamiltonian> given = family(settings).hamiltonians().apply(settings, inputs);
    if (!given.isEmpty()) {
      requireSites(settings, given.stream().map(each -> each.problem().sites));
    }
    return given;
  }

  public static List<Model> of(Settings settings, Inputs inputs) {
    return of(settings, inputs, hamiltonians(settings, inputs));
  }

  /** Takes the job's {@link #hamiltonians}. */
  static List<Model> of(Settings settings, Inputs inputs, List<GivenHamiltonian> hamiltonians) {
    List<Model> models =
        hamiltonians.isEmpty()
            ? family(settings).builder().apply(settings, inputs)
            : hamiltonians.stream()
                .map(given -> States.model(new StateRequest(given, settings, inputs)))
                .toList();
    requireSites(settings, models.stream().map(Model::sites));
    for (Model model : models) {
      if (settings.has(Keys.ONES)
          && settings.whole(Keys.ONES, 0, model.sites()) != model.ones().orElse(-1)) {
        throw settings.refusal(
            Keys.ONES, "half the sites, where this model's state lies, or leave it out");
      }
    }
    return models;
  }

  private static void requireSites(Settings settings, Stream<Integer> sites) {
    List<Integer> sizes = sites.distinct().toList();
    if (settings.has(Keys.SITES) && !settings.sizes(Keys.SITES).equals(sizes)) {
      throw settings.refusal(
          Keys.SITES,
          sizes.stream().map(String::valueOf).collect(Collectors.joining(","))
              + " to match the places given, or leave it out");
    }
  }

  /** A key that would be ignored is a misunderstanding. */
  private static void refuseOtherKeys(Settings settings, ModelFamily family) {
    List<Key> allowed = allowedKeys(family);
    Settings defaults = Settings.NONE.withDefaults(RUN_KEYS);
    for (Key key : RUN_KEYS) {
      if (settings.has(key) && !allowed.contains(key) && !settings.agrees(defaults, key)) {
        throw new BadInputException(
            "%s does not apply to %s; remove it%s"
                .formatted(
                    key,
                    NAMED.contains(family) ? "the model " + family : family,
                    FileModel.FAMILY.keys().contains(key) ? ", or give --hamiltonian" : ""));
      }
    }
  }
}
