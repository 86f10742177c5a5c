package groundwalk.job;

import groundwalk.core.Names;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The keys of a job file. Each is also a flag. */
public enum Key {
  MODEL("NAME", null, "haldane-shastry (the default), inhomogeneous-haldane-shastry or laughlin."),
  SITES("L", null, "Sizes: a number, a list, or ranges such as 8..56:4."),
  ANGLES("LIST", null, "The inhomogeneous chain's sites in radians, or a file of them."),
  DISORDER("W", null, "Or: move each site at random within W spacings around its place."),
  DISORDER_SEED("N", null, "Fixes that disorder (default: 0)."),
  RECTANGLE("4x2", null, "The Laughlin lattice's columns and rows."),
  POSITIONS("LIST", null, "Or: x and y of each site, or a file of them."),
  HAMILTONIAN("FILE", null, "A sum of Pauli strings, in place of a built-in model."),
  STATE("FILE", null, "A .npy vector, NetKet's .mpack or .npz, a jar, or exact (the default)."),
  STATE_CLASS("NAME", null, "Your class that implements groundwalk.Wavefunction."),
  BIT_ORDER("ORDER", "little", "little, as in Qiskit, or big; for labels and vectors."),
  LABEL_ORDER("ORDER", null, "The order of labels, if it differs from that of the vector."),
  NETKET_SPINS("KIND", null, "old for files from before NetKet 3.16, which stored Z = +1 as -1."),
  MARSHALL_SIGN(
      "SITES", null, "on to undo NetKet's sign rotation on the odd sites, or a list of sites."),
  NOISE("KAPPA", "0", "Corrupt the state with noise of these strengths, at up to 24 sites."),
  SAMPLER("LIST", "ctmc", "ctmc, mh-h, mh-f, mh-local or exact."),
  COMPLEX("NAME", "fixed-phase", "fixed-phase, or ancilla for the paper's Lemma 1."),
  CHAINS("N", "16", "Independent chains for each size and sampler."),
  TIME("T", "1e4", "Measured chain time per chain, after the burn-in."),
  STEPS("N", "1e5", "The same for samplers other than ctmc, in steps."),
  BURN_IN(
      "T", "auto", "A chain time or steps, or auto to find one from R-hat over dispersed starts."),
  START("STATE", "random", "random, neel, exact, or a bit string with site 0 first."),
  OBSERVABLES(
      "LIST",
      "zz:1",
      "zz:D, zz:all, structure-factor, structure-factor:K, energy, Pauli strings such as X0X1, or files."),
  VARIANCE_REDUCTION(
      "ON", "on", "on for control variates where they pay; off for the paper's estimator."),
  SAMPLES("N", "0", "Also store N bit strings for each size and sampler, at fixed chain times."),
  DRAWS("N", null, "How many runs to make (default: 100 for draw, 100 / epsilon for check-start)."),
  EPSILON("E", "0.01", "The distance from |psi|^2, in the 1-norm, that the theorem is to allow."),
  GAP("GAMMA", null, "A lower bound on the gap, where it cannot be computed."),
  START_PROBABILITY("P", null, "A lower bound on pi(start), where it cannot be computed."),
  MAX_FLIPS("N", null, "A flip cutoff to use in place of the paper's."),
  SEED("N", null, "Fixes every random number. Drawn and recorded if left out."),
  KERNEL("NAME", "auto", "auto, scalar, or generic for the slow path that serves any model."),
  TARGET_ERROR(
      "E", null, "Go on past --time until every error is at most E and the diagnostics pass."),
  MAX_WALL_TIME(
      "SECONDS", null, "Stop at a checkpoint after this long; also as 90m, 12h or 1:30:00."),
  CHECKPOINT_EVERY("SECONDS", "180", "The wall time between checkpoints."),
  OUT("DIR", null, "The folder for the results (default: a new one in results/).");

  private final String label;
  private final @Nullable String fallback;
  private final String description;

  Key(String label, @Nullable String fallback, String description) {
    this.label = label;
    this.fallback = fallback;
    this.description = description;
  }

  public String label() {
    return label;
  }

  Optional<String> fallback() {
    return Optional.ofNullable(fallback);
  }

  public String help() {
    return description + (fallback == null ? "" : " Default: " + fallback + ".");
  }

  @Override
  public String toString() {
    return Names.of(this);
  }
}
