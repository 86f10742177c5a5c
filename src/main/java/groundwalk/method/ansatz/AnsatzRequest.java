package groundwalk.method.ansatz;

import groundwalk.core.Memory;
import groundwalk.core.RandomStream;
import groundwalk.job.keys.FormerRule;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.Settings;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.model.GroundStateProblem;
import groundwalk.physics.model.NamedSymmetries;
import groundwalk.physics.operator.QuantumNumber;
import groundwalk.physics.operator.SignRule;
import groundwalk.physics.operator.Symmetry;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What an ansatz is asked to describe, with the choices that several ansatzes make alike.
 *
 * @param problem in one sector
 * @param rule that of its Hamiltonian
 * @param earlier the state from which the optimisation goes on
 * @param guide whether the state is to guide a projection
 */
public record AnsatzRequest(
    GroundStateProblem problem,
    SignRule rule,
    Settings settings,
    @Nullable StoredState earlier,
    boolean guide) {
  static final Key SIGNS =
      new Key(
          "signs",
          "RULE",
          null,
          "auto for Marshall's rule, off, learn for complex parameters, or the sites on which a 1 gives a minus.");
  public static final Key TIES =
      new Key(
          "tie-parameters",
          "ON",
          null,
          "off gives the state none of the model's symmetries in space, so that its momentum is free (default: on).");

  /** For each entry of a state's matrix, with its ties, its copies and the kernel's tables. */
  private static final double BYTES_PER_ENTRY = 200;

  /** Keeps the problem to one sector, since chains in several would pull the parameters apart. */
  public static AnsatzRequest of(
      GroundStateProblem problem, Settings settings, @Nullable StoredState earlier, boolean guide) {
    GroundStateProblem confined = problem.inOneSector();
    return new AnsatzRequest(confined, SignRule.of(confined.hamiltonian), settings, earlier, guide);
  }

  /**
   * Whether a stored optimisation goes on with the parameters, starts and workers of an earlier
   * format.
   */
  public boolean isPlain() {
    return FormerRule.PLAIN_OPTIMISATION.holdsFor(settings);
  }

  /** Whether H has no sign problem, and these fixed signs are those of its ground state. */
  public boolean areTrue(List<Integer> signs) {
    return !needsNodes() && signs.equals(rule.sites());
  }

  /** The sites on which a 1 gives a minus sign. */
  List<Integer> signs() {
    if (!settings.has(SIGNS) || settings.text(SIGNS).matches("(?i)auto|learn")) {
      return earlier == null ? rule.sites() : earlier.signs();
    }
    return settings.is(SIGNS, "off")
        ? List.of()
        : settings.sitesBelow(SIGNS, problem.sites, "auto, off, learn");
  }

  boolean isComplex() {
    return !problem.hamiltonian.isReal()
        || (settings.has(SIGNS) && settings.is(SIGNS, "learn"))
        || (earlier != null && earlier.get(StoredState.FIELD).isComplex());
  }

  /**
   * Whether H and the sector are the same with every bit flipped, so that a state needs no fields.
   */
  boolean isEven() {
    return !hasNamedSector()
        && (problem.ones == null || 2 * problem.ones == problem.sites)
        && problem.terms.hasSpinFlipSymmetry();
  }

  boolean tiesParameters() {
    return !settings.has(TIES) || settings.isOn(TIES);
  }

  Translations translations() {
    Lattice lattice = problem.lattice;
    boolean repeats =
        lattice != null
            && (FormerRule.UNIFORM_LATTICES.holdsFor(settings)
                || problem.terms.isUniformOn(lattice));
    if (lattice == null || !tiesParameters() || !repeats) {
      return new Translations(null, problem.sites);
    }
    if (!hasNamedSector()) {
      return new Translations(lattice, problem.sites);
    }
    // A state has no part in the sector unless it breaks the symmetries on which it would differ
    // from it.
    Map<Symmetry, Double> character = problem.quantumNumbers().character().orElseThrow();
    return new Translations(
        lattice,
        problem.sites,
        shift ->
            Translations.isEven(lattice.cells(), shift)
                && QuantumNumber.agree(
                    character.getOrDefault(NamedSymmetries.shift(lattice, shift), 0.0), 0));
  }

  /**
   * Whether the user has asked for a symmetry sector, which need not be that of the ground state.
   */
  public boolean hasNamedSector() {
    return !problem.quantumNumbers().isEmpty();
  }

  /** Whether no rule gives the signs of the state that is sought. */
  public boolean needsNodes() {
    return !rule.cures() || !rule.liesIn(problem.quantumNumbers(), problem.classical().likeliest());
  }

  /** Whether a stored optimisation goes on with the few starts of an earlier format. */
  public boolean racesPairsAlone() {
    return FormerRule.PAIRS_ALONE.holdsFor(settings);
  }

  public RandomStream random(String purpose) {
    return RandomStream.stream(settings.seed(), purpose + "/" + problem.sites);
  }

  /** Refuses a state whose matrix, of a row for each site, would not fit in the memory. */
  void requireRoom(int columns) {
    Memory.require(
        "the arrays of a state of " + problem.sites + " sites",
        BYTES_PER_ENTRY * problem.sites * columns);
  }
}
