package groundwalk.app.catalogue;

import groundwalk.app.catalogue.states.GivenHamiltonian;
import groundwalk.app.catalogue.states.ModelFamily;
import groundwalk.app.catalogue.states.States;
import groundwalk.core.BadInputException;
import groundwalk.core.Inputs;
import groundwalk.io.BitOrder;
import groundwalk.io.PauliFile;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.KeyList;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.model.GroundStateProblem;
import groundwalk.physics.model.PauliTerms;
import groundwalk.physics.model.Variant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Builds a model from a user's sum of Pauli strings. */
public final class FileModel {
  public static final Key HAMILTONIAN =
      new Key(
          "hamiltonian",
          "FILE",
          null,
          "A sum of Pauli strings, in place of a built-in model.",
          Key.Kind.FILE);

  public static final ModelFamily FAMILY =
      States.family(
          "a Hamiltonian from a file",
          new KeyList().with(HAMILTONIAN).with(LatticeKeys.KEYS),
          FileModel::build);

  private FileModel() {}

  private static List<GivenHamiltonian> build(Settings settings, Inputs inputs) {
    PauliFile file =
        PauliFile.read(inputs.open(settings.text(HAMILTONIAN)), BitOrder.ofLabels(settings));
    // Terms that name their qubits may leave the last ones out.
    int least = Math.max(1, file.sites());
    int sites =
        (int)
            settings
                .withDefault(Keys.SITES, least)
                .whole(Keys.SITES, least, file.hasFullLabels() ? least : PauliFile.MAX_SITES);
    String name = settings.text(HAMILTONIAN);
    PauliTerms terms = new PauliTerms(file.terms(), sites);
    Lattice lattice = lattice(terms, settings, inputs);
    GroundStateProblem problem =
        new GroundStateProblem(
            name, terms, lattice, GivenHamiltonian.sector(name, terms, lattice, null, settings));
    return List.of(
        new GivenHamiltonian(problem, file.hasFullLabels(), file.notes(), Variant.PLAIN, Map.of()));
  }

  private static @Nullable Lattice lattice(PauliTerms terms, Settings settings, Inputs inputs) {
    int sites = terms.sites();
    if (LatticeKeys.KEYS.stream().noneMatch(settings::has)) {
      return null;
    }
    List<Lattice> named = LatticeKeys.lattices(settings, inputs);
    Lattice lattice = named.get(0);
    if (named.size() > 1 || lattice.sites() != sites) {
      throw settings.refusal(
          LatticeKeys.CELLS, "one size, of the Hamiltonian's " + sites + " sites");
    }
    if (!lattice.cells().generators().stream()
        .allMatch(shift -> terms.isSymmetric(site -> lattice.shifted(site, shift)))) {
      throw new BadInputException(
          settings.text(HAMILTONIAN)
              + " changes under this lattice's translations; number its sites row by row, or give --boundary open");
    }
    return lattice;
  }
}
