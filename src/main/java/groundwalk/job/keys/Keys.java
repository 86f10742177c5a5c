package groundwalk.job.keys;

import static groundwalk.job.keys.Key.Kind.BITS;
import static groundwalk.job.keys.Key.Kind.SIZES;

/** The keys that belong to no one model or method. */
public final class Keys {
  public static final KeyList OF_MODELS = new KeyList();
  public static final Key SITES =
      OF_MODELS.declare(
          SIZES, "sites", "L", null, "Sizes: a number, a list, or ranges such as 8..56:4.");
  public static final Key BIT_ORDER =
      OF_MODELS.declare(
          "bit-order", "ORDER", "little", "little, as in Qiskit, or big; for labels and vectors.");
  public static final Key LABEL_ORDER =
      OF_MODELS.declare(
          "label-order",
          "ORDER",
          null,
          "The order of labels, if it differs from that of the vector.");

  /** Jobs that were stored before this key existed lack it, and go on as with off. */
  public static final Key READINGS =
      OF_MODELS.declare(
          "readings",
          "ON",
          "on",
          "off to try no other reading of a state's file, and infer nothing about it.");

  public static final Key ONES =
      OF_MODELS.declare(
          "ones",
          "N",
          null,
          "The number of ones, where H conserves it (default for heisenberg: half).");

  public static final Key SECTOR =
      new Key(
          "sector",
          "BITS",
          null,
          "A bit string in the sector to use, where H conserves a parity or the ones of several pieces.",
          BITS);

  public static final int USUAL_CHAINS = 16;

  public static final KeyList OF_CHAINS = new KeyList();
  public static final Key CHAINS =
      OF_CHAINS.declare(
          "chains", "N", "" + USUAL_CHAINS, "Independent chains for each size and sampler.");
  public static final Key CORES =
      OF_CHAINS.declare(
          "cores",
          "N",
          null,
          "Size the defaults for this many cores, or for all that Spark has; the number is stored with the job.");
  public static final Key TIME =
      OF_CHAINS.declare("time", "T", "1e4", "Measured chain time per chain, after the burn-in.");
  public static final Key STEPS =
      OF_CHAINS.declare("steps", "N", "1e5", "The same for samplers other than ctmc, in steps.");
  public static final Key BURN_IN =
      OF_CHAINS.declare(
          "burn-in",
          "T",
          "auto",
          "A chain time or steps, or auto to find one from R-hat over dispersed starts.");
  public static final Key START =
      OF_CHAINS.declare(
          BITS,
          "start",
          "STATE",
          "random",
          "random, neel, exact, or a bit string with site 0 first.");

  public static final Key SEED =
      OF_CHAINS.declare(
          "seed", "N", null, "Fixes every random number. Drawn and recorded if left out.");
  public static final Key KERNEL =
      OF_CHAINS.declare(
          "kernel",
          "NAME",
          "auto",
          "auto, scalar, or generic for the slow path that serves any model.");

  public static final Key VARIANCE_REDUCTION =
      OF_CHAINS.declare(
          "variance-reduction",
          "ON",
          "on",
          "on for control variates where they pay; off for the paper's estimator.");

  /** None of these changes a chain's path. */
  public static final KeyList OF_LIMITS = new KeyList();

  public static final Key TARGET_ERROR =
      OF_LIMITS.declare(
          "target-error",
          "E",
          null,
          "Go on past --time until every error is at most E and the diagnostics pass.");
  public static final Key MAX_WALL_TIME =
      OF_LIMITS.declare(
          "max-wall-time",
          "SECONDS",
          null,
          "Stop at a checkpoint after this long; also as 90m, 12h or 1:30:00.");
  public static final Key CHECKPOINT_EVERY =
      OF_LIMITS.declare("checkpoint-every", "SECONDS", "180", "The wall time between checkpoints.");

  public static final int USUAL_EXTENSION = 4;

  /** Stored jobs that lack it go on as with 1. */
  public static final Key EXTEND =
      new Key(
          "extend",
          "N",
          null,
          "Go on up to N times as long while the checks ask for more time (default: 4, or 1 with --time).");

  public static final Key OUT =
      new Key("out", "DIR", null, "The folder for the results (default: a new one in results/).");

  private Keys() {}
}
