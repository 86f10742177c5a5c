package groundwalk.app.catalogue.states;

import groundwalk.core.BadInputException;
import groundwalk.core.Bits;
import groundwalk.job.keys.FormerRule;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.model.GeneralModel;
import groundwalk.physics.model.GroundStateProblem;
import groundwalk.physics.model.Model;
import groundwalk.physics.model.NamedSymmetries;
import groundwalk.physics.model.PauliTerms;
import groundwalk.physics.model.SectorChoice;
import groundwalk.physics.model.Variant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A Hamiltonian as a job gives it: the problem, and what only its file knows.
 *
 * @param hasFullLabels whether the file has a letter for every qubit, which fixes the number of
 *     sites and makes the bit order matter
 * @param notes what the user should hear of how the file was read
 * @param numbers the couplings that the job gives, by name
 */
public record GivenHamiltonian(
    GroundStateProblem problem,
    boolean hasFullLabels,
    List<String> notes,
    Variant variant,
    Map<String, String> numbers) {
  /**
   * Reads the job's choice of a sector. Takes the number of ones that is meant if it names none.
   */
  public static SectorChoice sector(
      String name,
      PauliTerms terms,
      @Nullable Lattice lattice,
      @Nullable Integer usualOnes,
      Settings settings) {
    int sites = terms.sites();
    boolean binding = settings.has(Keys.SECTOR);
    Key source = binding ? Keys.SECTOR : Keys.START;
    String bits = settings.text(source);
    byte[] member = bits.matches("[01]+") && bits.length() == sites ? Bits.parse(bits) : null;
    if (binding && member == null) {
      throw settings.refusal(Keys.SECTOR, "a string of " + sites + " bits, with site 0 first");
    }
    Integer ones = usualOnes;
    if (settings.has(Keys.ONES)) {
      ones = (int) settings.whole(Keys.ONES, 0, sites);
      if (!terms.conservesOnes()) {
        throw new BadInputException(name + " does not conserve the number of ones; remove --ones");
      }
      if (member != null && Bits.weight(member) != ones) {
        throw settings.refusal(source, "a string with " + ones + " ones, or leave out --ones");
      }
    } else if (member != null && terms.conservesOnes()) {
      ones = Bits.weight(member);
    }
    return new SectorChoice(
        ones,
        settings.has(Keys.ONES) || bits.matches("[01]+"),
        member,
        binding,
        !FormerRule.SECTOR_IS_ONES.holdsFor(settings),
        SymmetryKeys.read(terms, lattice, ones, settings));
  }

  /**
   * A path in which the size and any of the couplings stand in braces, with this Hamiltonian's own
   * in their place.
   */
  public String filled(String path) {
    String filled =
        path.replace(
            OptimisedStates.CELLS,
            problem.lattice == null ? "" : problem.lattice.cells().toString().replace('/', '_'));
    for (Map.Entry<String, String> number : numbers.entrySet()) {
      filled = filled.replace("{" + number.getKey() + "}", number.getValue());
    }
    return filled;
  }

  /** The same in the sector that other settings name. */
  public GivenHamiltonian inSectorOf(Settings settings) {
    return new GivenHamiltonian(
        problem.in(sector(problem.name, problem.terms, problem.lattice, problem.ones, settings)),
        hasFullLabels,
        notes,
        variant,
        numbers);
  }

  private String describeSector() {
    return NamedSymmetries.describe(
        Objects.requireNonNullElse(problem.lattice, Lattice.ring(problem.sites)),
        problem.quantumNumbers().generators(),
        List.of());
  }

  /** The same as one of several sectors of a job, with further notes. */
  public GivenHamiltonian asSector(Settings settings, List<String> more) {
    GivenHamiltonian own = inSectorOf(settings);
    String name =
        Stream.of(own.describeSector(), settings.has(Keys.ONES) ? "ones " + own.problem.ones : "")
            .filter(part -> !part.isEmpty())
            .collect(Collectors.joining(", "));
    return new GivenHamiltonian(
        own.problem,
        hasFullLabels,
        Stream.concat(notes.stream(), more.stream()).toList(),
        variant.in(name),
        numbers);
  }

  /**
   * Puts the file's notes before a model's own, and those on the reading of its state after them.
   */
  public Model annotated(GeneralModel model, List<String> ofState) {
    return model
        .as(
            variant.sector() != null || problem.quantumNumbers().isEmpty()
                ? variant
                : variant.in(describeSector()))
        .withNotes(Stream.of(notes, model.notes(), ofState).flatMap(List::stream).toList());
  }
}
