package groundwalk.app.catalogue;

import groundwalk.app.catalogue.states.GivenHamiltonian;
import groundwalk.app.catalogue.states.OptimisedStates;
import groundwalk.app.catalogue.states.StateRequest;
import groundwalk.app.catalogue.states.States;
import groundwalk.core.BadInputException;
import groundwalk.core.Inputs;
import groundwalk.core.Source;
import groundwalk.io.StateFile;
import groundwalk.job.Optimiser;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import groundwalk.method.ansatz.AnsatzRequest;
import groundwalk.method.ansatz.StoredState;
import groundwalk.method.optimise.OptimisationKeys;
import groundwalk.method.optimise.StochasticReconfiguration;
import groundwalk.physics.model.GroundStateProblem;
import groundwalk.physics.model.Model;
import groundwalk.physics.operator.SignRule;
import groundwalk.physics.state.State;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The Hamiltonians of one job, with their optimisers and their states. Each is built once. */
public final class JobModels {
  private final Settings settings;
  private final Inputs inputs;
  private final List<GivenHamiltonian> hamiltonians;

  /** Whether optimised states are to guide a projection. */
  private final boolean guides;

  private @Nullable List<Model> given;
  private @Nullable List<StochasticReconfiguration> optimisers;

  private JobModels(
      Settings settings, Inputs inputs, List<GivenHamiltonian> hamiltonians, boolean guides) {
    this.settings = settings;
    this.inputs = inputs;
    this.hamiltonians = hamiltonians;
    this.guides = guides;
  }

  public static JobModels of(Settings settings, Inputs inputs, boolean guides) {
    return new JobModels(settings, inputs, Models.hamiltonians(settings, inputs), guides);
  }

  public Settings settings() {
    return settings;
  }

  /** In rising order of size; none if the model brings its own state. */
  public List<GroundStateProblem> problems() {
    return hamiltonians.stream().map(GivenHamiltonian::problem).toList();
  }

  /**
   * Writes the sector of a start into the settings. A folder must bring its sector along, and a
   * start is no key of the model.
   */
  public JobModels withSectorOfStart() {
    if (hamiltonians.isEmpty() || !settings.text(Keys.START).matches("[01]+")) {
      return this;
    }
    GroundStateProblem problem = hamiltonians.get(0).problem();
    Settings withOnes = problem.ones == null ? settings : settings.with(Keys.ONES, problem.ones);
    Settings named =
        problem.hasFurtherCharges() && !settings.has(StateRequest.STATE)
            ? withOnes.withDefault(Keys.SECTOR, settings.text(Keys.START))
            : withOnes;
    return new JobModels(
        named, inputs, hamiltonians.stream().map(each -> each.inSectorOf(named)).toList(), guides);
  }

  /** With each Hamiltonian in each of its sectors. */
  public JobModels inSectors() {
    return new JobModels(
        settings,
        inputs,
        hamiltonians.stream()
            .flatMap(each -> LowSectors.of(each, settings))
            .filter(each -> each.problem().hasStates())
            .toList(),
        guides);
  }

  /** For a command that optimises only where the job has no state. */
  private boolean optimises() {
    return !hamiltonians.isEmpty() && States.KEYS.stream().noneMatch(settings::has);
  }

  /** Refuses the keys of an optimisation, if such a command needs none. */
  public JobModels withoutIdleKeys() {
    for (Key key : OptimisationKeys.KEYS) {
      if (!optimises() && settings.has(key)) {
        throw new BadInputException(
            key
                + " does not apply, since this state is not optimised here; remove it, or run optimise first");
      }
    }
    return this;
  }

  public List<Optimiser> neededOptimisers() {
    return optimises() ? List.copyOf(optimisers()) : List.of();
  }

  /** Takes the results of the {@link #neededOptimisers}. */
  public List<Model> givenOrOptimised(List<Source> found) {
    return optimises() ? withOptimisedStates(found) : withGivenStates();
  }

  /**
   * Where there is a sign problem, the command that takes the states of a finished run further.
   * Takes whether it has stored any.
   */
  public Optional<String> lanczosAdvice(String folder, boolean storesStates) {
    if (problems().stream().allMatch(problem -> SignRule.of(problem.hamiltonian).cures())
        || (!storesStates && withGivenStates().get(0).known().isGroundState())) {
      return Optional.empty();
    }
    Settings keys =
        storesStates
            ? Settings.NONE.with(StateRequest.STATE, folder)
            : settings.only(
                Models.KEYS.stream()
                    .filter(key -> settings.has(key) && !settings.text(key).equals(key.fallback()))
                    .toList());
    return Optional.of(
        "This model has a sign problem, and Lanczos steps can mend the state's signs. Try next: ./submit lanczos "
            + keys.asFlags());
  }

  /** With the states that the job gives, or that are built in. */
  public List<Model> withGivenStates() {
    if (given == null) {
      given = Models.of(settings, inputs, hamiltonians);
    }
    return given;
  }

  /** With the states that were found, or with the optimisers' starts if none were yet. */
  public List<Model> withOptimisedStates(List<Source> found) {
    List<Model> models = new ArrayList<>();
    for (GivenHamiltonian each : hamiltonians) {
      int point = models.size();
      State state =
          found.isEmpty()
              ? optimisers().get(point).firstState()
              : StoredState.read(found.get(point), StateFile.read(found.get(point))).state();
      models.add(each.annotated(each.problem().withOptimised(state), List.of()));
    }
    return models;
  }

  /** One for each Hamiltonian. They go on from the job's state, if it gives one. */
  public List<StochasticReconfiguration> optimisers() {
    if (optimisers == null) {
      optimisers = hamiltonians.stream().map(this::optimiser).toList();
    }
    return optimisers;
  }

  private StochasticReconfiguration optimiser(GivenHamiltonian hamiltonian) {
    GroundStateProblem problem = hamiltonian.problem();
    StoredState earlier =
        settings.has(StateRequest.STATE)
            ? OptimisedStates.of(new StateRequest(hamiltonian, settings, inputs))
            : null;
    String file =
        hamiltonian.filled(
            OptimisedStates.fileName(hamiltonians.size() > 1, hamiltonian.variant().coupling()));
    String sector = hamiltonian.variant().sector();
    return OptimisationKeys.optimiser(
        AnsatzRequest.of(problem, settings, earlier, guides),
        sector == null
            ? file
            : file.replace(
                ".npz",
                "_" + sector.replace(", ", "_").replace(' ', '=').replace("/", "of") + ".npz"));
  }
}
