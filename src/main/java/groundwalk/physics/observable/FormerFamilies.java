package groundwalk.physics.observable;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** What names mean to runs that began before format 4, whose checkpoints hold those sums. */
final class FormerFamilies {
  static final List<Family> ALL =
      List.of(
          Dimer.ON_A_RING
              .onlyFor(LatticeFactor::hasGeometry)
              .withCaveat(
                  model ->
                      caveat(
                          "taking the sites round a ring in the order of their numbers, across the lattice's edges")),
          new Family(
              "order",
              List.of(),
              (name, model) ->
                  List.of(
                      OrderParameter.customary(model)
                          .at("order", OrderParameter.customary(model).wanted())),
              model -> model.lattice().isPresent() && OrderParameter.customary(model).doesNotFit(),
              (name, model) -> caveat("with a wave vector that does not fit the periodic cells")),
          new Family(
              CentralCharge.FAMILY.pattern(),
              List.of(),
              (name, model) -> CentralCharge.ofAllCuts(model.sites()),
              FormerFamilies::passedForARing,
              (name, model) -> caveat("with the fit for a ring, which the Hamiltonian is not")),
          new Family(
              "renyi2(?::all)?",
              List.of(),
              (name, model) ->
                  IntStream.rangeClosed(1, model.sites() / 2)
                      .<Observable>mapToObj(Renyi::ofFirst)
                      .toList(),
              model -> model.known().isGroundState() && passedForARing(model)));

  private FormerFamilies() {}

  private static boolean passedForARing(QuantumSystem model) {
    return !model.isRing() && model.looksLikeARing(8);
  }

  private static Optional<String> caveat(String how) {
    return Optional.of(
        "this run goes on as it began in an earlier version, "
            + how
            + ". Start a new run to mend that.");
  }
}
