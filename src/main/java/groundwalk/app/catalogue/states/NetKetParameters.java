package groundwalk.app.catalogue.states;

import groundwalk.core.BadInputException;
import groundwalk.io.NetKetState;
import groundwalk.job.keys.FormerRule;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.KeyList;
import groundwalk.job.keys.Settings;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.model.GeneralModel;
import groundwalk.physics.model.Model;
import groundwalk.physics.state.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** NetKet's networks, with the conventions that their files do not record. */
final class NetKetParameters {
  private static final KeyList KEYS = new KeyList();
  private static final Key SPINS =
      KEYS.declare(
          "netket-spins",
          "KIND",
          null,
          "qubit for a network trained on 0 and 1; old for spins before NetKet 3.16.");
  private static final Key SITE_ORDER =
      KEYS.declare(
          "site-order",
          "ORDER",
          null,
          "reversed or transposed, if a network numbers its sites otherwise.");
  private static final Key SYMMETRY =
      KEYS.declare(
          "symmetry",
          "GROUP",
          null,
          "That of an RBMSymm: translations (the default), space-group or none.");

  static final States.Kind KIND =
      new States.Kind(
          "NetKet's parameters",
          KEYS.with(MarshallSign.KEY),
          request -> true,
          request -> new NetKetParameters(request).load());

  private enum Order {
    SAME,
    REVERSED,
    TRANSPOSED
  }

  private enum Group {
    NONE,
    TRANSLATIONS,
    SPACE_GROUP
  }

  /** No group is tried that would give more hidden units for each site. */
  private static final int MOST_DENSITY = 16;

  private final StateRequest request;
  private final NetKetState network;
  private final MarshallSign signs;

  /** The periodic lattice, or the ring that H turns out to be. */
  private final @Nullable Lattice torus;

  private NetKetParameters(StateRequest request) {
    this.request = request;
    network = new NetKetState(request.source(), request.arrays(), request.sites);
    request.requireSites(network.sites);
    signs = new MarshallSign(request);
    Lattice lattice = request.problem.lattice;
    torus =
        lattice != null
            ? lattice.cells().isTorus() ? lattice : null
            : request.terms.isSymmetric(site -> (site + 1) % request.sites)
                ? Lattice.ring(request.sites)
                : null;
  }

  private Model load() {
    Settings settings =
        request
            .settings
            .withDefault(SPINS, "current")
            .withDefault(SITE_ORDER, "same")
            .withDefault(SYMMETRY, network.isSymmetric() ? "translations" : "none");
    List<String> notes = new ArrayList<>(signs.note(settings).stream().toList());
    if (!request.settings.has(SYMMETRY) && !network.isSymmetric() && groups().size() > 1) {
      Readings readings =
          new Readings(request, settings, this::cut).vary(SYMMETRY, groups().stream());
      State plain = cut(settings);
      Readings.Better symmetric =
          (FormerRule.READINGS_AS_A_WHOLE.holdsFor(settings)
                  ? readings.betterAsAWhole(plain)
                  : readings.better(plain))
              .orElse(null);
      if (symmetric != null) {
        settings = settings.with(symmetric.flags());
        notes.add(
            "The state was read as an RBMSymm, with %s: as a plain RBM its energy would be %s. Give that flag, or --symmetry none."
                .formatted(symmetric.flags().asFlags().strip(), symmetric.own()));
      }
    }
    if (!request.settings.has(SYMMETRY)
        && request.infers()
        && network.mayBeSymmetric()
        && !network.isSymmetric()
        && request.problem.lattice == null
        && torus == null
        && network.filters() <= MOST_DENSITY) {
      notes.add(
          "The state was read as a plain RBM, but could be an RBMSymm. Give its --lattice and --cells if so, or else --symmetry none.");
    }
    GeneralModel model = request.problem.withFormula(state(settings));
    new Readings(request, settings, this::cut)
        .vary(SPINS, Stream.of(NetKetState.Spins.values()))
        .vary(MarshallSign.KEY, signs.others(settings))
        .vary(SITE_ORDER, orders().stream())
        .vary(SYMMETRY, groups().stream())
        .better(cut(settings))
        .ifPresent(better -> notes.add(better.warning("")));
    return request.given.annotated(model, notes);
  }

  /** Those that H can tell apart. */
  private List<Order> orders() {
    return Stream.of(Order.values())
        .filter(
            order ->
                order == Order.SAME
                    || ((order == Order.REVERSED || request.problem.lattice != null)
                        && !request.terms.isSymmetric(numbers(order))))
        .toList();
  }

  private List<Group> groups() {
    return Stream.of(Group.values())
        .filter(
            group ->
                group == Group.NONE
                    ? !network.isSymmetric()
                    : network.mayBeSymmetric()
                        && torus != null
                        && (group == Group.TRANSLATIONS || torus.basis() == 1)
                        && (double) network.filters() * permutations(group).size()
                            <= MOST_DENSITY * request.sites)
        .toList();
  }

  private IntUnaryOperator numbers(Order order) {
    Lattice lattice = request.problem.lattice;
    if (order != Order.TRANSPOSED) {
      return site -> order == Order.SAME ? site : request.sites - 1 - site;
    }
    if (lattice == null) {
      throw new BadInputException(
          "site-order transposed needs a lattice; give --lattice and --cells");
    }
    List<Integer> lastAxisFastest =
        IntStream.range(0, request.sites)
            .boxed()
            .sorted(Comparator.comparing(lattice::cell, Arrays::compare))
            .toList();
    int[] numbers = new int[request.sites];
    IntStream.range(0, numbers.length)
        .forEach(number -> numbers[lastAxisFastest.get(number)] = number);
    return site -> numbers[site];
  }

  private List<int[]> permutations(Group group) {
    if (group == Group.NONE) {
      return List.<int[]>of(IntStream.range(0, request.sites).toArray());
    }
    if (torus == null) {
      throw request
          .source()
          .refusal(
              "it is an RBMSymm, whose group the file does not record, and the Hamiltonian is no ring; give its periodic --lattice and --cells");
    }
    if (group == Group.SPACE_GROUP && torus.basis() > 1) {
      throw request.settings.refusal(SYMMETRY, "translations, since the cell has several sites");
    }
    return group == Group.TRANSLATIONS ? torus.translations() : torus.spaceGroup();
  }

  private State state(Settings settings) {
    return network.state(
        new NetKetState.Reading(
            settings.choice(SPINS, NetKetState.Spins.class),
            numbers(settings.choice(SITE_ORDER, Order.class)),
            permutations(settings.choice(SYMMETRY, Group.class)),
            signs.sites(settings)));
  }

  private State cut(Settings settings) {
    return request.problem.withoutQuantumNumbers().withFormula(state(settings)).state();
  }
}
