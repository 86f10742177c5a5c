package groundwalk.model;

import groundwalk.core.BadInputException;
import groundwalk.core.Bits;
import groundwalk.core.Generator;
import groundwalk.format.PauliFile;
import groundwalk.lattice.Lattice;
import groundwalk.operator.PauliSum;
import groundwalk.settings.Keys;
import groundwalk.settings.Settings;
import groundwalk.state.Sector;
import groundwalk.state.State;
import java.io.Serializable;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A Hamiltonian that still needs a state, in the sector that the job picks. */
public final class Problem implements Serializable {
  /** Stands for the Hamiltonian in messages. */
  public final String name;

  public final int sites;
  public final PauliSum hamiltonian;
  public final @Nullable Lattice lattice;
  public final @Nullable Integer ones;

  /** Whether the job itself chose the sector. */
  private final boolean named;

  /** Only the driver has them. */
  public final transient PauliFile terms;

  /** Takes the number of ones that is meant if the job names none. */
  public Problem(
      String name,
      PauliFile terms,
      int sites,
      @Nullable Lattice lattice,
      @Nullable Integer usualOnes,
      Settings settings) {
    this.name = name;
    this.terms = terms;
    this.sites = sites;
    this.lattice = lattice;
    String start = settings.text(Keys.START);
    if (settings.has(Keys.ONES)) {
      ones = (int) settings.whole(Keys.ONES, 0, sites);
      if (!PauliSum.conservesOnes(terms.terms())) {
        throw new BadInputException(name + " does not conserve the number of ones; remove --ones");
      }
    } else if (start.matches("[01]+")
        && start.length() == sites
        && PauliSum.conservesOnes(terms.terms())) {
      ones = Bits.weight(Bits.parse(start));
    } else {
      ones = usualOnes;
    }
    named = settings.has(Keys.ONES) || start.matches("[01]+");
    hamiltonian = new PauliSum(terms.terms(), ones != null);
  }

  /**
   * In the sector of {@link #withFormula}, if H conserves the number of ones and the job names
   * none.
   */
  public Problem inOneSector(Settings settings) {
    return ones == null && PauliSum.conservesOnes(terms.terms())
        ? new Problem(name, terms, sites, lattice, sites / 2, settings)
        : this;
  }

  public OptionalInt sector() {
    return ones == null ? OptionalInt.empty() : OptionalInt.of(ones);
  }

  /**
   * Gives a model of this Hamiltonian its sector and its lattice. Takes whether the user's state
   * lost weight to the sector.
   */
  public GeneralModel completed(GeneralModel model, boolean cut) {
    boolean favoursPolarised = hamiltonian.diagonal(new byte[sites]) < hamiltonian.constant();
    return model
        .withOnes(ones)
        .withLattice(lattice)
        .withNotes(terms.notes())
        .withDoubtfulSector(!named && (cut || favoursPolarised));
  }

  /** Takes a state that was optimised in the sector, whatever it is outside. */
  public GeneralModel withOptimised(State state) {
    return completed(withFormula(state), false).withVariationalState();
  }

  /**
   * A formula has amplitudes in every sector, but was trained in one, and chains cannot leave it.
   */
  public GeneralModel withFormula(State state) {
    Generator random = Generator.stream(0, "sector");
    boolean cut =
        ones == null
            ? new Probe(hamiltonian, state).spansConservedSectors()
            : Stream.generate(() -> state.randomStart(random))
                .limit(32)
                .anyMatch(bits -> Bits.weight(bits) != ones);
    return completed(
        GeneralModel.of(
            hamiltonian, cut ? new Sector(state, ones == null ? sites / 2 : ones) : state),
        cut);
  }
}
