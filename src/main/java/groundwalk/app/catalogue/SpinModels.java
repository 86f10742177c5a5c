package groundwalk.app.catalogue;

import groundwalk.app.catalogue.states.GivenHamiltonian;
import groundwalk.app.catalogue.states.ModelFamily;
import groundwalk.app.catalogue.states.States;
import groundwalk.core.BadInputException;
import groundwalk.core.Inputs;
import groundwalk.core.Source;
import groundwalk.io.BondFile;
import groundwalk.io.BondFile.Couplings;
import groundwalk.io.PauliFile;
import groundwalk.job.keys.FormerRule;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.KeyList;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.model.GroundStateProblem;
import groundwalk.physics.model.PauliTerms;
import groundwalk.physics.model.SectorChoice;
import groundwalk.physics.operator.PauliString;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The two models' keys and terms. */
public final class SpinModels {
  private static final int MAX_SITES = 4096;

  private static final KeyList GRAPH = new KeyList();
  public static final Key LATTICE =
      GRAPH.declare("lattice", "NAME", null, "chain, square, triangular, honeycomb or kagome.");
  public static final Key CELLS =
      GRAPH.declare(
          "cells", "10x10", null, "Unit cells as columns x rows, or a list of such sizes.");
  public static final Key BOUNDARY =
      GRAPH.declare("boundary", "KIND", null, "periodic (the default) or open.");
  private static final Key BONDS =
      GRAPH.declare(
          Key.Kind.FILE,
          "bonds",
          "FILE",
          null,
          "Or: any graph, as rows of two sites and their coupling.");

  private static final KeyList OF_HEISENBERG = new KeyList().with(GRAPH);
  private static final Key J2 =
      OF_HEISENBERG.declare(
          "j2", "J", null, "The coupling of next-nearest neighbours (default: 0).");
  private static final Key DELTA =
      OF_HEISENBERG.declare("delta", "D", null, "The factor on the Z Z terms (default: 1).");

  private static final KeyList OF_ISING = new KeyList().with(GRAPH);
  private static final Key FIELD =
      OF_ISING.declare("field", "H", null, "The transverse field (default: 1).");

  public static final ModelFamily HEISENBERG =
      States.family(
          "heisenberg",
          OF_HEISENBERG,
          (settings, inputs) ->
              graphs(settings, inputs).map(graph -> heisenberg(graph, settings)).toList());

  public static final ModelFamily ISING =
      States.family(
          "ising",
          OF_ISING,
          (settings, inputs) ->
              graphs(settings, inputs).map(graph -> ising(graph, settings)).toList());

  private enum Boundary {
    PERIODIC,
    OPEN
  }

  private record Graph(BondFile edges, int sites, @Nullable Lattice lattice) {
    GivenHamiltonian hamiltonian(
        String name,
        Map<PauliString, Double> coefficients,
        List<String> notes,
        @Nullable Integer usualOnes,
        Settings settings) {
      PauliTerms terms = new PauliTerms(coefficients, sites);
      SectorChoice sector = GivenHamiltonian.sector(name, terms, usualOnes, settings);
      return new GivenHamiltonian(
          new GroundStateProblem(name, terms, lattice, sector), false, notes);
    }
  }

  private SpinModels() {}

  private static GivenHamiltonian heisenberg(Graph graph, Settings settings) {
    List<String> notes = new ArrayList<>(graph.edges.notes());
    Couplings couplings = graph.edges.couplings();
    if (!graph.edges.fields().isEmpty()) {
      throw unfit(
          settings,
          "a row joins a site to itself, which is a field only for ising; give two sites, or the Pauli strings with --hamiltonian");
    }
    if (couplings == Couplings.BY_AXIS && settings.has(DELTA)) {
      throw unfit(settings, "its columns give the couplings along Z; remove --delta");
    }
    if (couplings == Couplings.Z_ALONE) {
      if (!FormerRule.BONDS_BY_POSITION.holdsFor(settings)) {
        throw unfit(
            settings,
            "it gives Jz alone; add a column Jxy, or name it J if it holds for every axis");
      }
      notes.add(
          "This run goes on as it began in an earlier version, with the column Jz as the coupling along every axis.");
    }
    double delta = settings.withDefault(DELTA, 1).real(DELTA);
    Map<PauliString, Double> terms = new LinkedHashMap<>();
    for (BondFile.Bond bond : graph.edges.bonds()) {
      double[] alongAxes = {bond.x(), bond.y(), bond.z() * delta};
      for (int axis = 0; axis < alongAxes.length; axis++) {
        terms.merge(
            PauliString.of("XYZ".charAt(axis), bond.first(), bond.second()),
            alongAxes[axis] / 4,
            Double::sum);
      }
    }
    return graph.hamiltonian(
        "heisenberg",
        terms,
        notes,
        graph.edges.bonds().stream().allMatch(bond -> bond.x() == bond.y())
            ? graph.sites / 2
            : null,
        settings);
  }

  private static GivenHamiltonian ising(Graph graph, Settings settings) {
    if (graph.edges.couplings() == Couplings.BY_AXIS) {
      throw unfit(
          settings,
          "it gives couplings along X and Y, which ising lacks; keep one column J, or give --model heisenberg");
    }
    double field = settings.withDefault(FIELD, 1).real(FIELD);
    Map<PauliString, Double> terms = new LinkedHashMap<>();
    graph
        .edges
        .bonds()
        .forEach(
            bond ->
                terms.merge(
                    PauliString.of('Z', bond.first(), bond.second()), -bond.z(), Double::sum));
    graph.edges.fields().forEach((site, along) -> terms.put(PauliString.of('Z', site), -along));
    IntStream.range(0, graph.sites).forEach(site -> terms.put(PauliString.of('X', site), -field));
    List<String> notes = new ArrayList<>(graph.edges.notes());
    if (!graph.edges.fields().isEmpty()) {
      notes.add(
          settings.text(BONDS)
              + ": each row i i h was read as the field -h Z_i, with the sign that the bonds have in -J Z Z.");
    }
    return graph.hamiltonian("ising", terms, notes, null, settings);
  }

  private static BadInputException unfit(Settings settings, String problem) {
    return new BadInputException(settings.text(BONDS) + ": " + problem);
  }

  private static Stream<Graph> graphs(Settings settings, Inputs inputs) {
    if (settings.has(BONDS)) {
      Stream.of(LATTICE, CELLS, BOUNDARY, J2).forEach(key -> settings.refuseBoth(BONDS, key));
      return Stream.of(fromFile(inputs.open(settings.text(BONDS)), settings));
    }
    double second = settings.withDefault(J2, 0).real(J2);
    return lattices(settings).stream()
        .map(
            lattice -> {
              List<BondFile.Bond> bonds = new ArrayList<>();
              lattice
                  .bonds(1)
                  .forEach(bond -> bonds.add(new BondFile.Bond(bond.from(), bond.to(), 1)));
              if (second != 0) {
                lattice
                    .bonds(2)
                    .forEach(bond -> bonds.add(new BondFile.Bond(bond.from(), bond.to(), second)));
              }
              return new Graph(
                  new BondFile(lattice.sites(), bonds, Map.of(), Couplings.ONE, List.of()),
                  lattice.sites(),
                  lattice);
            });
  }

  private static Graph fromFile(Source source, Settings settings) {
    Integer given =
        settings.has(Keys.SITES) ? (int) settings.whole(Keys.SITES, 2, PauliFile.MAX_SITES) : null;
    BondFile file =
        FormerRule.BONDS_BY_POSITION.holdsFor(settings)
            ? BondFile.readAsBefore(source, given)
            : BondFile.read(source, given);
    long sites =
        settings
            .withDefault(Keys.SITES, file.sites())
            .whole(Keys.SITES, file.sites(), PauliFile.MAX_SITES);
    return new Graph(file, (int) sites, null);
  }

  /** The lattices that a job names, smallest first. */
  public static List<Lattice> lattices(Settings settings) {
    Lattice.Kind kind = settings.choice(LATTICE, Lattice.Kind.class);
    boolean periodic =
        settings.withDefault(BOUNDARY, "periodic").choice(BOUNDARY, Boundary.class)
            == Boundary.PERIODIC;
    boolean chain = kind == Lattice.Kind.CHAIN;
    Key key = chain && !settings.has(CELLS) && settings.has(Keys.SITES) ? Keys.SITES : CELLS;
    List<Lattice> lattices = new ArrayList<>();
    for (String item : settings.list(key)) {
      Matcher sides = Pattern.compile("(\\d{1,4}) *[xX×] *(\\d{1,4})").matcher(item);
      if (sides.matches()) {
        lattices.add(
            new Lattice(
                kind,
                Integer.parseInt(sides.group(1)),
                Integer.parseInt(sides.group(2)),
                periodic));
      } else if (item.matches("\\d{1,4}(\\.\\.\\d{1,4}(:\\d+)?)?")) {
        settings
            .with(key, item)
            .sizes(key)
            .forEach(side -> lattices.add(new Lattice(kind, side, chain ? 1 : side, periodic)));
      } else {
        throw Settings.refusal(key, item, "columns and rows, as in 10x10");
      }
    }
    if (lattices.stream()
        .anyMatch(
            lattice ->
                lattice.sites() < 2
                    || lattice.sites() > MAX_SITES
                    || (chain && lattice.rows() > 1))) {
      throw settings.refusal(key, (chain ? "one row of " : "") + "2 to " + MAX_SITES + " sites");
    }
    return lattices.stream().distinct().sorted(Comparator.comparingInt(Lattice::sites)).toList();
  }

  /** A stored job's keys, less the kind of graph that the given ones replace. */
  public static Settings withoutOtherGraph(Settings stored, Settings given) {
    return given.has(BONDS)
        ? stored.without(LATTICE, CELLS, BOUNDARY, J2)
        : given.has(LATTICE) ? stored.without(BONDS) : stored;
  }

  public static boolean namesALattice(Settings settings) {
    return settings.has(LATTICE);
  }
}
