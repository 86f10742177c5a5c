package groundwalk.method.optimise;

import groundwalk.app.catalogue.states.StateRequest;
import groundwalk.app.catalogue.states.StoredState;
import groundwalk.core.BadInputException;
import groundwalk.core.ComplexArray;
import groundwalk.core.Inputs;
import groundwalk.core.Memory;
import groundwalk.core.Names;
import groundwalk.core.Source;
import groundwalk.io.StateFile;
import groundwalk.job.Calculation;
import groundwalk.job.Optimiser;
import groundwalk.job.keys.FormerRule;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.KeyList;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.model.GroundStateProblem;
import groundwalk.physics.model.Model;
import groundwalk.physics.operator.Automorphisms;
import groundwalk.physics.operator.Bonds;
import groundwalk.physics.operator.Charges;
import groundwalk.physics.operator.SignRule;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads an optimisation's keys, and chooses for the user what they leave open. */
public final class OptimisationKeys {
  public static final KeyList KEYS = new KeyList();
  private static final Key ANSATZ =
      KEYS.declare(
          "ansatz", "NAME", null, "jastrow, rbm or pair (default: chosen from the model).");
  private static final Key ITERATIONS =
      KEYS.declare(
          "iterations",
          "N",
          null,
          "The most steps; it stops sooner once the energy is flat (default: 600).");
  private static final Key BATCH =
      KEYS.declare(
          "batch", "N", null, "Samples for each step (default: growing, by the model's cost).");
  private static final Key RATE =
      KEYS.declare(
          "learning-rate",
          "T",
          null,
          "The imaginary time of a step (default: from the size of H).");
  private static final Key DENSITY =
      KEYS.declare(
          "hidden-density",
          "A",
          null,
          "An RBM's hidden units for each site (default: 4, or fewer without symmetry).");
  private static final Key SIGNS =
      KEYS.declare(
          "signs",
          "RULE",
          null,
          "auto for Marshall's rule, off, learn for complex parameters, or the sites on which a 1 gives a minus.");
  private static final Key BOUNDARY =
      KEYS.declare(
          "fermion-boundary",
          "KIND",
          null,
          "For pair: pp, ap, pa or aa, periodic or antiperiodic along each axis (default: each is tried).");

  private static final Key TIES =
      KEYS.declare(
          "tie-parameters",
          "ON",
          null,
          "off gives the state none of the model's symmetries in space, so that its momentum is free (default: on).");

  private static final int FEWEST_WORKERS = 16;

  /** Each worker first settles for a few samples' time, which fewer would not repay. */
  private static final int FEWEST_SAMPLES = 60;

  private enum Twist {
    PP,
    AP,
    PA,
    AA;

    /** As in {@link Ansatz.Shape#twist}. */
    int bits() {
      return (name().startsWith("A") ? 1 : 0) + (name().endsWith("A") ? 2 : 0);
    }
  }

  private final GroundStateProblem problem;
  private final Settings settings;
  private final @Nullable StoredState earlier;
  private final SignRule rule;

  /** Whether the state is to guide a projection. */
  private final boolean guide;

  /** A search stored before format 4 goes on with the parameters and workers that it has. */
  private final boolean legacy;

  private OptimisationKeys(
      GroundStateProblem problem, Settings settings, Inputs inputs, boolean guide) {
    this.guide = guide;
    legacy = FormerRule.PLAIN_OPTIMISATION.holdsFor(settings);
    // Chains in different sectors would pull the parameters apart.
    this.problem = problem.inOneSector(settings);
    this.settings = settings;
    earlier =
        settings.has(StateRequest.STATE)
            ? StoredState.of(new StateRequest(problem, settings, inputs))
            : null;
    rule = SignRule.of(this.problem.hamiltonian);
  }

  /** A folder must bring its sector along, and a start is no key of the model. */
  public static Settings withSector(Settings settings, List<GroundStateProblem> problems) {
    if (problems.isEmpty() || !settings.text(Keys.START).matches("[01]+")) {
      return settings;
    }
    GroundStateProblem problem = problems.get(0);
    Settings named = problem.ones == null ? settings : settings.with(Keys.ONES, problem.ones);
    return problem.hasFurtherCharges() && !settings.has(StateRequest.STATE)
        ? named.withDefault(Keys.SECTOR, settings.text(Keys.START))
        : named;
  }

  /** One optimisation for each of the job's Hamiltonians, perhaps of guides for the projector. */
  public static List<Optimiser> optimisers(
      List<GroundStateProblem> problems, Settings settings, Inputs inputs, boolean guides) {
    return problems.stream()
        .<Optimiser>map(
            problem ->
                new OptimisationKeys(problem, settings, inputs, guides).search(problems.size() > 1))
        .toList();
  }

  /** The Hamiltonians with the states that were found, or with their starts if none were yet. */
  public static List<Model> models(
      List<GroundStateProblem> problems,
      Settings settings,
      Inputs inputs,
      boolean guides,
      List<Source> found) {
    List<Model> models = new ArrayList<>();
    for (GroundStateProblem problem : problems) {
      if (found.isEmpty()) {
        StochasticReconfiguration search =
            new OptimisationKeys(problem, settings, inputs, guides).search(false);
        models.add(search.state(search.start()).model(problem));
      } else {
        Source source = found.get(models.size());
        models.add(StoredState.read(source, StateFile.read(source)).model(problem));
      }
    }
    return models;
  }

  private StochasticReconfiguration search(boolean inSweep) {
    if (problem.hamiltonian.connections() == 0
        || (problem.ones != null && problem.ones % problem.sites == 0)) {
      throw new BadInputException(
          problem.name
              + " has no moves here, so there is nothing to optimise; use run with --state exact");
    }
    Ansatz.Shape shape = shape();
    Memory.require(
        "the arrays of a state of " + problem.sites + " sites",
        200.0
            * problem.sites
            * Math.max(shape.hidden(), shape.kind() == Ansatz.Kind.RBM ? 0 : problem.sites));
    Orbits orbits = orbits(shape);
    List<Ansatz> families = new ArrayList<>();
    twists(shape)
        .forEach(twist -> families.add(new Ansatz(shape.twisted(twist), translations(), orbits)));
    int size = families.get(0).size();
    if (Covariances.length(size) > 1 << 28) {
      throw new BadInputException(
          "an optimisation of "
              + size
              + " parameters cannot fit; the limit is 23,000, so use fewer sites or hidden units");
    }
    Starts fresh = new Starts(problem, settings.seed());
    List<double[]> starts = new ArrayList<>();
    families.forEach(
        family -> starts.add(earlier == null ? fresh.plain(family) : continued(family, earlier)));
    List<double[]> ordered = legacy ? List.of() : fresh.ordered(families.get(0));
    if (earlier == null) {
      starts.addAll(ordered);
      families.addAll(Collections.nCopies(ordered.size(), families.get(0)));
    }
    List<Integer> samples =
        settings.has(BATCH)
            ? List.of((int) settings.whole(BATCH, FEWEST_WORKERS, 1 << 30))
            : samples(shape, size);
    // The fit's noise does not shrink with the guide's error, so it would spoil a good guide.
    double fitAbove =
        guide && hasTrueSigns(shape)
            ? 4.0
                * size
                / samples.get(0)
                * Math.pow(problem.hamiltonian.magnitude() / problem.sites, 2)
            : Double.POSITIVE_INFINITY;
    Schedule.Plan plan =
        new Schedule.Plan(
            starts,
            settings.has(RATE)
                ? settings.positive(RATE)
                : 0.15 * problem.sites / problem.hamiltonian.magnitude(),
            samples,
            (int) settings.withDefault(ITERATIONS, 600).whole(ITERATIONS, 1, 1_000_000),
            fitAbove,
            guide && !legacy && hasTrueSigns(shape) && shape.kind() == Ansatz.Kind.JASTROW
                ? Math.pow(problem.hamiltonian.magnitude(), 2) / problem.sites
                : Double.POSITIVE_INFINITY,
            rule.cures() || shape.complex() || shape.kind() == Ansatz.Kind.PAIR
                ? null
                : "The Hamiltonian has a sign problem, and this state's signs are fixed, so it may be poor. --ansatz rbm --signs learn may do better.");
    return new StochasticReconfiguration(
        problem,
        families,
        plan,
        problem.charges(),
        problem.classical().likeliest(),
        !ordered.isEmpty(),
        (int)
            Math.max(
                FEWEST_WORKERS,
                Math.min(
                    legacy ? Calculation.MOST : samples.get(0) / FEWEST_SAMPLES,
                    settings.whole(Keys.CHAINS, 1, Calculation.MOST))),
        settings.seed(),
        KernelChoice.of(settings),
        StoredState.fileName(inSweep, problem.lattice == null ? "" : problem.lattice.cells()));
  }

  /** The last stage takes about half a CPU second a step, or more where the parameters need it. */
  private List<Integer> samples(Ansatz.Shape shape, int size) {
    double area = (double) problem.sites * Math.max(problem.sites, shape.hidden());
    double jump =
        problem.hamiltonian.bonds().isEmpty() || shape.complex()
            ? problem.hamiltonian.connections() * (20.0 + 2 * shape.hidden())
            : 100 + (shape.kind() == Ansatz.Kind.JASTROW ? 0 : area / 4);
    double nanoseconds =
        StochasticReconfiguration.stride(problem.sites) * jump + 2 * area + size * (size / 10.0);
    int first = Math.max(1000, 2 * size);
    return List.of(first, (int) Math.max(2 * first, Math.min(16_000, 5e8 / nanoseconds)));
  }

  private Ansatz.Shape shape() {
    boolean canPair =
        problem.ones != null
            && 2 * problem.ones == problem.sites
            && problem.hamiltonian.bonds().isPresent();
    Ansatz.Kind own =
        earlier != null
            ? earlier.arrays().containsKey(StoredState.PAIRS)
                ? Ansatz.Kind.PAIR
                : earlier.arrays().containsKey(StoredState.BIAS)
                    ? Ansatz.Kind.RBM
                    : Ansatz.Kind.JASTROW
            : canPair && !rule.cures()
                ? Ansatz.Kind.PAIR
                : problem.hamiltonian.bonds().isPresent()
                        && (problem.ones != null || wantsCheapGuide())
                    ? Ansatz.Kind.JASTROW
                    : Ansatz.Kind.RBM;
    Ansatz.Kind kind =
        settings.withDefault(ANSATZ, Names.of(own)).choice(ANSATZ, Ansatz.Kind.class);
    if (earlier != null && kind != own) {
      throw settings.refusal(
          ANSATZ, Names.of(own) + " to go on from this --state, or leave that out");
    }
    if (kind == Ansatz.Kind.PAIR && !canPair) {
      throw settings
          .with(ANSATZ, "pair")
          .refusal(
              ANSATZ,
              "jastrow or rbm, since pair needs real exchanges of two sites, with half the bits 1");
    }
    Map.of(
            DENSITY,
            kind == Ansatz.Kind.RBM && earlier == null,
            BOUNDARY,
            kind == Ansatz.Kind.PAIR
                && earlier == null
                && problem.lattice != null
                && problem.lattice.periodic(),
            SIGNS,
            kind != Ansatz.Kind.PAIR)
        .forEach(
            (key, applies) -> {
              if (settings.has(key) && !applies) {
                throw new BadInputException(
                    key + " does not apply to this " + Names.of(kind) + " state; remove it");
              }
            });
    boolean complex =
        !problem.hamiltonian.isReal()
            || (settings.has(SIGNS) && settings.is(SIGNS, "learn"))
            || (earlier != null && earlier.get(StoredState.FIELD).isComplex());
    return new Ansatz.Shape(
        kind,
        kind == Ansatz.Kind.RBM ? hidden() : 0,
        kind == Ansatz.Kind.PAIR ? List.of() : signs(),
        complex,
        0,
        isEven());
  }

  /**
   * Without a sign problem any guide gives the exact energy, and a Jastrow state gives it soonest.
   */
  private boolean wantsCheapGuide() {
    return guide && rule.cures() && !legacy && !settings.has(DENSITY);
  }

  private int hidden() {
    if (earlier != null) {
      return earlier.get(StoredState.BIAS).length();
    }
    int translations = translations().translations();
    double usual = Math.min(4, Math.max(1000.0 * translations / problem.sites, 4) / problem.sites);
    double filters =
        (settings.has(DENSITY) ? settings.positive(DENSITY) : usual) * problem.sites / translations;
    return translations * (int) Math.min(1e9 / translations, Math.max(1, Math.rint(filters)));
  }

  private List<Integer> signs() {
    if (!settings.has(SIGNS) || settings.text(SIGNS).matches("(?i)auto|learn")) {
      return earlier == null
          ? rule.sites()
          : IntStream.range(0, problem.sites)
              .filter(site -> earlier.get(StoredState.SIGNS).re[site] == 1)
              .boxed()
              .toList();
    }
    return settings.is(SIGNS, "off")
        ? List.of()
        : settings.sitesBelow(SIGNS, problem.sites, "auto, off, learn");
  }

  /**
   * Whether H and the sector are the same with every bit flipped: no term has an odd number of Y
   * and Z.
   */
  private boolean isEven() {
    return (problem.ones == null || 2 * problem.ones == problem.sites)
        && problem.terms.terms().entrySet().stream()
            .allMatch(
                term ->
                    term.getValue() == 0
                        || term.getKey().letters().replace("X", "").length() % 2 == 0);
  }

  private List<Integer> twists(Ansatz.Shape shape) {
    Lattice lattice = problem.lattice;
    if (shape.kind() != Ansatz.Kind.PAIR || lattice == null || !lattice.periodic()) {
      return List.of(0);
    }
    if (earlier != null) {
      return List.of(
          (int) (earlier.get(StoredState.TWIST).re[0] + 2 * earlier.get(StoredState.TWIST).re[1]));
    }
    if (settings.has(BOUNDARY)) {
      return List.of(settings.choice(BOUNDARY, Twist.class).bits());
    }
    boolean mirrored = lattice.kind() == Lattice.Kind.SQUARE && lattice.columns() == lattice.rows();
    return lattice.rows() == 1 ? List.of(1, 0) : mirrored ? List.of(1, 0, 3) : List.of(1, 0, 2, 3);
  }

  private Translations translations() {
    return new Translations(ties() ? problem.lattice : null, problem.sites);
  }

  private boolean ties() {
    return !settings.has(TIES) || settings.isOn(TIES);
  }

  /** Null unless the ground state is sure to have every symmetry of H. */
  private @Nullable Orbits orbits(Ansatz.Shape shape) {
    Bonds bonds = problem.hamiltonian.bonds().orElse(null);
    if (bonds == null
        || legacy
        || !ties()
        || !hasTrueSigns(shape)
        || shape.kind() != Ansatz.Kind.JASTROW) {
      return null;
    }
    Charges charges = problem.charges();
    byte[] member = problem.classical().likeliest();
    return new Orbits(
        bonds,
        problem.classical().z(),
        Automorphisms.of(problem.hamiltonian, problem.sites).stream()
            .filter(
                symmetry ->
                    charges == null || charges.objectionTo(symmetry.apply(member)).isEmpty())
            .toList());
  }

  private boolean hasTrueSigns(Ansatz.Shape shape) {
    return rule.cures()
        && shape.signs().equals(rule.sites())
        && !shape.complex()
        && shape.kind() != Ansatz.Kind.PAIR;
  }

  private static double[] continued(Ansatz ansatz, StoredState earlier) {
    Map<String, ComplexArray> arrays = new HashMap<>();
    earlier.arrays().forEach((name, tensor) -> arrays.put(name, tensor.values()));
    return ansatz.parameters(arrays);
  }
}
