package groundwalk.physics.model;

import groundwalk.core.BadInputException;
import groundwalk.core.Bits;
import groundwalk.core.RandomStream;
import groundwalk.io.PauliFile;
import groundwalk.job.keys.FormerRule;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.operator.Charges;
import groundwalk.physics.operator.Fillings;
import groundwalk.physics.operator.Parities;
import groundwalk.physics.operator.PauliSum;
import groundwalk.physics.state.Sector;
import groundwalk.physics.state.State;
import java.io.Serializable;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A Hamiltonian that still needs a state, in the sector that the job picks. */
public final class GroundStateProblem implements Serializable {
  /** Stands for the Hamiltonian in messages. */
  public final String name;

  public final int sites;
  public final PauliSum hamiltonian;
  public final @Nullable Lattice lattice;
  public final @Nullable Integer ones;

  /** Whether the job itself chose the sector. */
  private final boolean named;

  /** A string in the sector that the job names, if it names one. */
  private final byte @Nullable [] member;

  /** Whether a sector is more than the number of ones, as it was not before format 4. */
  private final boolean usesAllCharges;

  /** Whether the key sector itself is given, and not just a start. */
  private final boolean hasSectorKey;

  private @Nullable ClassicalOrder classical;

  /** Only the driver has them. */
  public final transient PauliFile terms;

  /** Takes the number of ones that is meant if the job names none. */
  public GroundStateProblem(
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
    hasSectorKey = settings.has(Keys.SECTOR);
    usesAllCharges = !FormerRule.SECTOR_IS_ONES.holdsFor(settings);
    String bits = settings.text(hasSectorKey ? Keys.SECTOR : Keys.START);
    member = bits.matches("[01]+") && bits.length() == sites ? Bits.parse(bits) : null;
    if (hasSectorKey && member == null) {
      throw settings.refusal(Keys.SECTOR, "a string of " + sites + " bits, with site 0 first");
    }
    if (settings.has(Keys.ONES)) {
      ones = (int) settings.whole(Keys.ONES, 0, sites);
      if (!PauliSum.conservesOnes(terms.terms())) {
        throw new BadInputException(name + " does not conserve the number of ones; remove --ones");
      }
      if (member != null && Bits.weight(member) != ones) {
        throw settings.refusal(
            hasSectorKey ? Keys.SECTOR : Keys.START,
            "a string with " + ones + " ones, or leave out --ones");
      }
    } else if (member != null && PauliSum.conservesOnes(terms.terms())) {
      ones = Bits.weight(member);
    } else {
      ones = usualOnes;
    }
    named = settings.has(Keys.ONES) || bits.matches("[01]+");
    hamiltonian = new PauliSum(terms.terms(), ones != null);
  }

  /**
   * In the sector of {@link #withFormula}, if H conserves the number of ones and the job names
   * none.
   */
  public GroundStateProblem inOneSector(Settings settings) {
    return ones == null && PauliSum.conservesOnes(terms.terms())
        ? new GroundStateProblem(name, terms, sites, lattice, sites / 2, settings)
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
    if (hasSectorKey && hasFurtherCharges()) {
      throw new BadInputException(
          "sector applies only to a state that is optimised, a network or a class; remove it, or choose the number of ones with --ones");
    }
    return described(model).withDoubtfulSector((cut && !named) || doubtsFilling());
  }

  private GeneralModel described(GeneralModel model) {
    return model
        .withOnes(ones)
        .withLattice(lattice)
        .withNotes(terms.notes())
        .withClassical(classical());
  }

  /** Found at the first call, which must be on the driver. */
  public synchronized ClassicalOrder classical() {
    if (classical == null) {
      Integer conserved =
          ones == null && PauliSum.conservesOnes(terms.terms()) ? Integer.valueOf(sites / 2) : ones;
      classical = ClassicalOrder.of(this, conserved, member);
      if (hasSectorKey && classical.charges() == null) {
        throw new BadInputException(
            name + " conserves no parity or number of ones; remove --sector");
      }
    }
    return classical;
  }

  /** The sector in which a state is optimised, if H conserves anything. */
  public @Nullable Charges charges() {
    return usesAllCharges ? classical().charges() : ones == null ? null : Fillings.of(sites, ones);
  }

  /** Whether the sector is more than a number of ones. */
  public boolean hasFurtherCharges() {
    return charges() instanceof Parities
        || (charges() instanceof Fillings fillings && fillings.pieces().size() > 1);
  }

  /** Takes a state that was optimised in the sector, whatever it is outside. */
  public GeneralModel withOptimised(State state) {
    return inSector(state, true).withVariationalState();
  }

  /**
   * A formula has amplitudes in every sector, but was trained in one, and chains cannot leave it.
   */
  public GeneralModel withFormula(State state) {
    return inSector(state, false);
  }

  private GeneralModel inSector(State state, boolean optimised) {
    RandomStream random = RandomStream.stream(0, "sector");
    boolean cut =
        ones == null
            ? new SpotChecks(hamiltonian, state).spansConservedSectors()
            : Stream.generate(() -> state.randomStart(random))
                .limit(32)
                .anyMatch(bits -> Bits.weight(bits) != ones);
    // A user's network is often meant to span the parities, and mh-local samples them all.
    boolean further =
        hasFurtherCharges()
            && (optimised
                || hasSectorKey
                || (charges() instanceof Fillings && (cut || ones != null)));
    State confined =
        further
            ? new Sector(state, Objects.requireNonNull(charges()))
            : cut ? new Sector(state, ones == null ? sites / 2 : ones) : state;
    GeneralModel model =
        described(GeneralModel.of(hamiltonian, confined))
            .withDoubtfulSector((cut && !named && !optimised) || doubtsFilling());
    return further ? model.withAllCharges() : model;
  }

  /** Whether the job left the number of ones open, and a product state with another is lower. */
  private boolean doubtsFilling() {
    return ones != null && !named && ClassicalOrder.prefersAnotherFilling(this, ones);
  }
}
