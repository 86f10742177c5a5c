package groundwalk.app.catalogue.states;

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
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** NetKet's networks, with the conventions that their files do not record. */
final class NetKetParameters {
  private static final KeyList KEYS = new KeyList();
  static final Key SPINS =
      KEYS.declare(
          "netket-spins",
          "KIND",
          null,
          "qubit for a network trained on 0 and 1; old for spins before NetKet 3.16.");
  private static final Key SYMMETRY =
      KEYS.declare(
          "symmetry",
          "GROUP",
          null,
          "That of an RBMSymm: translations (the default), space-group or none.");

  static final States.Kind KIND =
      new States.Kind(
          "NetKet's parameters",
          KEYS.with(SiteOrder.KEY).with(MarshallSign.KEY),
          request -> true,
          request -> new NetKetParameters(request).load());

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
            .withDefault(SiteOrder.KEY, "same")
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
        .vary(
            SiteOrder.KEY, settings.choice(SiteOrder.KEY, SiteOrder.class).rivals(request).stream())
        .vary(SYMMETRY, groups().stream())
        .better(cut(settings))
        .ifPresent(better -> notes.add(better.warning("")));
    return request.given.annotated(model, notes);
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
    int[] numbers = settings.choice(SiteOrder.KEY, SiteOrder.class).numbers(request);
    return network.state(
        new NetKetState.Reading(
            settings.choice(SPINS, NetKetState.Spins.class),
            site -> numbers[site],
            permutations(settings.choice(SYMMETRY, Group.class)),
            signs.sites(settings)));
  }

  private State cut(Settings settings) {
    return request.problem.withoutQuantumNumbers().withFormula(state(settings)).state();
  }
}
