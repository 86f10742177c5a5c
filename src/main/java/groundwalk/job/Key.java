package groundwalk.job;

import groundwalk.core.Names;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The keys of a job file. Each is also a flag. */
public enum Key {
  MODEL("NAME", "haldane-shastry", "The built-in model."),
  SITES("L", null, "Sizes: a number, a list, or ranges such as 8..56:4."),
  SAMPLER("NAME", "ctmc", "The chain: ctmc."),
  CHAINS("N", "16", "Independent chains for each size and sampler."),
  TIME("T", "1e4", "Measured chain time per chain, after the burn-in."),
  BURN_IN("T", "auto", "A chain time, or auto to find one from R-hat over dispersed starts."),
  START("STATE", "random", "random, neel, or a bit string with site 0 first."),
  OBSERVABLES(
      "LIST",
      "zz:1",
      "zz:D, zz:all, structure-factor, structure-factor:K, energy, or Pauli strings such as X0X1."),
  SAMPLES("N", "0", "Also store N bit strings for each size and sampler, at fixed chain times."),
  SEED("N", null, "Fixes every random number. Drawn and recorded if left out."),
  KERNEL("NAME", "auto", "auto, scalar, or generic for the slow path that serves any model."),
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
