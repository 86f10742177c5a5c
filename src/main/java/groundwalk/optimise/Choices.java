package groundwalk.optimise;

import groundwalk.core.BadInputException;
import groundwalk.core.ComplexArray;
import groundwalk.core.Generator;
import groundwalk.core.Memory;
import groundwalk.core.Names;
import groundwalk.dynamics.KernelChoice;
import groundwalk.format.Inputs;
import groundwalk.format.Source;
import groundwalk.format.StateFile;
import groundwalk.lattice.Lattice;
import groundwalk.method.Recipe;
import groundwalk.method.Search;
import groundwalk.model.Model;
import groundwalk.model.Problem;
import groundwalk.models.states.StateRequest;
import groundwalk.models.states.StoredState;
import groundwalk.operator.SignRule;
import groundwalk.settings.Key;
import groundwalk.settings.KeyList;
import groundwalk.settings.Keys;
import groundwalk.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads an optimisation's keys, and chooses for the user what they leave open. */
public final class Choices {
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

  private static final int FEWEST_WORKERS = 16;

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

  private final Problem problem;
  private final Settings settings;
  private final @Nullable StoredState earlier;
  private final SignRule rule;

  private Choices(Problem problem, Settings settings, Inputs inputs) {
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
  public static Settings withSector(Settings settings, List<Problem> problems) {
    Integer ones = problems.isEmpty() ? null : problems.get(0).ones;
    return ones != null && settings.text(Keys.START).matches("[01]+")
        ? settings.with(Keys.ONES, ones)
        : settings;
  }

  /** One optimisation for each of the job's Hamiltonians, perhaps of guides for the projector. */
  public static List<Search> searches(
      List<Problem> problems, Settings settings, Inputs inputs, boolean guides) {
    return problems.stream()
        .<Search>map(
            problem -> new Choices(problem, settings, inputs).search(problems.size() > 1, guides))
        .toList();
  }

  /** The Hamiltonians with the states that were found, or with their starts if none were yet. */
  public static List<Model> models(
      List<Problem> problems, Settings settings, Inputs inputs, List<Source> found) {
    List<Model> models = new ArrayList<>();
    for (Problem problem : problems) {
      if (found.isEmpty()) {
        Reconfiguration search = new Choices(problem, settings, inputs).search(false, false);
        models.add(search.state(search.start()).model(problem));
      } else {
        Source source = found.get(models.size());
        models.add(StoredState.read(source, StateFile.read(source)).model(problem));
      }
    }
    return models;
  }

  private Reconfiguration search(boolean inSweep, boolean guide) {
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
    List<Ansatz> families =
        twists(shape).stream().map(twist -> new Ansatz(problem, shape.twisted(twist))).toList();
    int size = families.get(0).size();
    // The driver's matrix, and for each core the sums that wait in the tree.
    Memory.require(
        "an optimisation of " + size + " parameters",
        8.0 * size * size * (2 + 4 * Runtime.getRuntime().availableProcessors()));
    if (Moments.length(size) > 1 << 28) {
      throw new BadInputException(
          "an optimisation of "
              + size
              + " parameters cannot fit; the limit is 23,000, so use fewer sites or hidden units");
    }
    List<Integer> samples =
        settings.has(BATCH)
            ? List.of((int) settings.whole(BATCH, FEWEST_WORKERS, 1 << 30))
            : samples(shape, size);
    // The fit's noise does not shrink with the guide's error, so it would spoil a good guide.
    double fitAbove =
        guide
                && rule.cures()
                && shape.signs().equals(rule.sites())
                && !shape.complex()
                && shape.kind() != Ansatz.Kind.PAIR
            ? 4.0
                * size
                / samples.get(0)
                * Math.pow(problem.hamiltonian.magnitude() / problem.sites, 2)
            : Double.POSITIVE_INFINITY;
    Descent.Plan plan =
        new Descent.Plan(
            families.stream().map(this::start).toList(),
            settings.has(RATE)
                ? settings.positive(RATE)
                : 0.15 * problem.sites / problem.hamiltonian.magnitude(),
            samples,
            (int) settings.withDefault(ITERATIONS, 600).whole(ITERATIONS, 1, 1_000_000),
            fitAbove,
            rule.cures() || shape.complex() || shape.kind() == Ansatz.Kind.PAIR
                ? null
                : "The Hamiltonian has a sign problem, and this state's signs are fixed, so it may be poor. --ansatz rbm --signs learn may do better.");
    return new Reconfiguration(
        problem,
        families,
        plan,
        (int) Math.max(FEWEST_WORKERS, settings.whole(Keys.CHAINS, 1, Recipe.MOST)),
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
        Reconfiguration.stride(problem.sites) * jump + 2 * area + size * (size / 10.0);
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
                : problem.ones != null && problem.hamiltonian.bonds().isPresent()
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

  private int hidden() {
    if (earlier != null) {
      return earlier.get(StoredState.BIAS).length();
    }
    int translations = new Symmetry(problem.lattice, problem.sites).translations();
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

  /** Noise breaks the symmetries that would hold the parameters, and lifts accidental zeros. */
  private double[] start(Ansatz ansatz) {
    Map<String, ComplexArray> arrays = new HashMap<>();
    if (earlier != null) {
      earlier.arrays().forEach((name, tensor) -> arrays.put(name, tensor.values()));
      return ansatz.parameters(arrays);
    }
    Generator random = Generator.stream(settings.seed(), "start/" + problem.sites);
    double[] noise = DoubleStream.generate(random::gaussian).limit(ansatz.size()).toArray();
    StoredState noisy = ansatz.expand(noise);
    if (ansatz.shape.kind() == Ansatz.Kind.PAIR) {
      double[] pairs = MeanField.pairs(problem, ansatz.shape.twist());
      double size =
          0.02 * Math.sqrt(Arrays.stream(pairs).map(pair -> pair * pair).average().orElseThrow());
      Arrays.setAll(pairs, at -> pairs[at] + size * noisy.get(StoredState.PAIRS).re[at]);
      return ansatz.parameters(Map.of(StoredState.PAIRS, new ComplexArray(pairs, null)));
    }
    double size = (ansatz.shape.kind() == Ansatz.Kind.RBM ? 0.1 : 0.01) / Math.sqrt(problem.sites);
    return Arrays.stream(noise).map(value -> size * value).toArray();
  }
}
