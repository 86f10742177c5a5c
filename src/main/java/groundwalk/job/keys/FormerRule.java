package groundwalk.job.keys;

/**
 * Every rule that a later format changed, and that a stored run keeps because its checkpoints
 * depend on it. A run records the format in which it began. Old files are translated by the store's
 * {@code OldCheckpoints}; a saved state that has gained fields ends early, and its reader asks
 * {@code Unpacker.hasMore}.
 */
public enum FormerRule {
  /** A sector was the number of ones alone, without parities or the pieces of a graph. */
  SECTOR_IS_ONES(4),
  /** Observables took the sites round a ring, whatever the lattice was. */
  RING_OBSERVABLES(4),
  /** A file of bonds was read by position, and its column Jz held for every axis. */
  BONDS_BY_POSITION(4),
  /** The readings of a network were compared over all pieces of its support. */
  READINGS_AS_A_WHOLE(4),
  /** Every ring above 192 sites used the windowed kernel. */
  WINDOWED_RINGS(4),
  /** An optimisation had one start, tied only translations, and gave every chain a worker. */
  PLAIN_OPTIMISATION(4),
  /** A singlet's spin correlators were extrapolated, and not forward-walked. */
  EXTRAPOLATED_SPIN(4),

  /**
   * Optimisations, and the chain that sets a projection's step, began in the valley of the best
   * product state.
   */
  ONE_VALLEY(5),

  /**
   * A large open lattice tied its parameters by displacement, even if its couplings varied from
   * cell to cell.
   */
  UNIFORM_LATTICES(6),

  /**
   * A model with a sign problem raced only the boundaries of a pair state at half filling, and
   * tried no symmetry sectors.
   */
  PAIRS_ALONE(7),

  /**
   * The starts had no uniform fluxes, unless those were among the lowest, and no pair state with
   * more than four unpaired spins.
   */
  FEWER_STARTS(8),

  /**
   * The gaps split their singlets only at rest and by one operation, sought the classical order
   * only along Z, and took every listed momentum.
   */
  FEWER_SECTORS(9);

  private final int endedBy;

  FormerRule(int endedBy) {
    this.endedBy = endedBy;
  }

  public boolean holdsFor(Settings settings) {
    return settings.beganBefore(endedBy);
  }
}
