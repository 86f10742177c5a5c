package groundwalk.app.catalogue;

import groundwalk.app.catalogue.states.GivenHamiltonian;
import groundwalk.app.catalogue.states.ModelFamily;
import groundwalk.app.catalogue.states.States;
import groundwalk.core.BadInputException;
import groundwalk.io.BondFile;
import groundwalk.job.keys.FormerRule;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.KeyList;
import groundwalk.job.keys.Settings;
import groundwalk.physics.model.GroundStateProblem;
import groundwalk.physics.model.PauliTerms;
import groundwalk.physics.operator.PauliString;
import groundwalk.physics.operator.PauliSum;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The Heisenberg and Ising models: their keys and their terms. */
public final class SpinModels {
  private static final List<Key> SHARED =
      new KeyList()
          .with(LatticeKeys.KEYS)
          .with(SpinGraph.BONDS)
          .with(SpinGraph.ofLattices())
          .with(Couplings.FIELD_X, Couplings.FIELD_Z, Couplings.DISORDER, Couplings.DISORDER_SEED);

  public static final ModelFamily HEISENBERG =
      States.family(
          "heisenberg",
          new KeyList()
              .with(SHARED)
              .with(Couplings.DELTA, Couplings.JX, Couplings.JY, Couplings.JZ),
          (settings, inputs) ->
              SpinGraph.of(settings, inputs, Couplings.FIELD_X)
                  .map(graph -> heisenberg(graph, settings))
                  .toList());

  public static final ModelFamily ISING =
      States.family(
          "ising",
          new KeyList().with(SHARED).with(Couplings.FIELD),
          (settings, inputs) ->
              SpinGraph.of(settings, inputs, Couplings.J2)
                  .map(graph -> ising(graph, settings))
                  .toList());

  private SpinModels() {}

  private static GivenHamiltonian heisenberg(SpinGraph graph, Settings settings) {
    List<String> notes = new ArrayList<>();
    BondFile.Couplings columns = graph.edges().couplings();
    if (!graph.edges().fields().isEmpty()) {
      throw unfit(
          settings,
          "a row joins a site to itself, which is a field only for ising; give two sites, --field-z, or the Pauli strings with --hamiltonian");
    }
    if (columns == BondFile.Couplings.BY_AXIS
        && settings.has(SpinGraph.BONDS)
        && settings.has(Couplings.DELTA)) {
      throw unfit(settings, "its columns give the couplings along Z; remove --delta");
    }
    if (columns == BondFile.Couplings.Z_ALONE) {
      if (!FormerRule.BONDS_BY_POSITION.holdsFor(settings)) {
        throw unfit(
            settings,
            "it gives Jz alone; add a column Jxy, or name it J if it holds for every axis");
      }
      notes.add(
          "This run goes on as it began in an earlier version, with the column Jz as the coupling along every axis.");
    }
    Couplings given = graph.couplings();
    double[] factors = {
      given.get(Couplings.JX, 1),
      given.get(Couplings.JY, 1),
      given.get(Couplings.JZ, given.get(Couplings.DELTA, 1))
    };
    Map<PauliString, Double> terms = new LinkedHashMap<>();
    for (BondFile.Bond bond : graph.edges().bonds()) {
      double[] alongAxes = {bond.x(), bond.y(), bond.z()};
      for (int axis = 0; axis < alongAxes.length; axis++) {
        terms.merge(
            PauliString.of("XYZ".charAt(axis), bond.first(), bond.second()),
            alongAxes[axis] * factors[axis] / 4,
            Double::sum);
      }
    }
    addField(terms, 'X', given.get(Couplings.FIELD_X, 0) / 2, graph.sites());
    addField(terms, 'Z', given.get(Couplings.FIELD_Z, 0) / 2, graph.sites());
    // In a field the ground state's magnetisation is not known in advance.
    boolean halfFilled = given.get(Couplings.FIELD_Z, 0) == 0 && PauliSum.conservesOnes(terms);
    return hamiltonian(
        "heisenberg", graph, terms, notes, halfFilled ? graph.sites() / 2 : null, settings);
  }

  private static GivenHamiltonian ising(SpinGraph graph, Settings settings) {
    if (graph.edges().couplings() == BondFile.Couplings.BY_AXIS) {
      throw unfit(
          settings,
          "it gives couplings along X and Y, which ising lacks; keep one coupling J, or give --model heisenberg");
    }
    Couplings given = graph.couplings();
    Map<PauliString, Double> terms = new LinkedHashMap<>();
    graph
        .edges()
        .bonds()
        .forEach(
            bond ->
                terms.merge(
                    PauliString.of('Z', bond.first(), bond.second()), -bond.z(), Double::sum));
    graph.edges().fields().forEach((site, along) -> terms.put(PauliString.of('Z', site), -along));
    addField(terms, 'Z', given.get(Couplings.FIELD_Z, 0), graph.sites());
    addField(
        terms, 'X', given.get(Couplings.FIELD_X, given.get(Couplings.FIELD, 1)), graph.sites());
    return hamiltonian(
        "ising",
        graph,
        terms,
        graph.edges().fields().isEmpty()
            ? List.of()
            : List.of(
                settings.text(SpinGraph.BONDS)
                    + ": each row i i h was read as the field -h Z_i, with the sign that the bonds have in -J Z Z."),
        null,
        settings);
  }

  private static void addField(Map<PauliString, Double> terms, char axis, double field, int sites) {
    for (int site = 0; field != 0 && site < sites; site++) {
      terms.merge(PauliString.of(axis, site), -field, Double::sum);
    }
  }

  private static GivenHamiltonian hamiltonian(
      String name,
      SpinGraph graph,
      Map<PauliString, Double> coefficients,
      List<String> notes,
      @Nullable Integer usualOnes,
      Settings settings) {
    if (coefficients.values().stream().allMatch(coefficient -> coefficient == 0)) {
      throw new BadInputException(
          "this model has no terms; give a coupling or a field that is not zero, or more cells");
    }
    PauliTerms terms = new PauliTerms(coefficients, graph.sites());
    return new GivenHamiltonian(
        new GroundStateProblem(
            name,
            terms,
            graph.lattice(),
            GivenHamiltonian.sector(name, terms, graph.lattice(), usualOnes, settings)),
        false,
        Stream.of(graph.edges().notes().stream(), notes.stream(), Couplings.notes(settings))
            .flatMap(Function.identity())
            .toList(),
        graph.couplings().variant(),
        graph.couplings().texts());
  }

  private static BadInputException unfit(Settings settings, String problem) {
    return new BadInputException(
        settings.text(settings.has(SpinGraph.BONDS) ? SpinGraph.BONDS : LatticeKeys.LATTICE)
            + ": "
            + problem);
  }

  /** A stored job's keys, less the kind of graph that the given ones replace. */
  public static Settings withoutOtherGraph(Settings stored, Settings given) {
    return given.has(SpinGraph.BONDS)
        ? stored.without(SpinGraph.ofLattices().toArray(Key[]::new))
        : LatticeKeys.areGiven(given) ? stored.without(SpinGraph.BONDS) : stored;
  }

  /** The earlier keys, overridden by the later ones. Couplings are replaced kind by kind. */
  public static Settings overridden(Settings earlier, Settings later) {
    return earlier.with(Couplings.inherited(earlier, later));
  }

  /** Whether the job gives a lattice or a file of bonds. */
  public static boolean namesAGraph(Settings settings) {
    return LatticeKeys.areGiven(settings) || settings.has(SpinGraph.BONDS);
  }
}
