package groundwalk.method.sampling;

import groundwalk.core.Bits;
import groundwalk.core.RandomStream;
import groundwalk.method.chain.Sampler;
import groundwalk.method.chain.Start;
import groundwalk.physics.exact.Amplitudes;
import groundwalk.physics.exact.Basis;
import groundwalk.physics.exact.Pieces;
import groundwalk.physics.model.Model;
import groundwalk.physics.model.SpotChecks;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.state.Cancellation;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** What is known before a run about the limits of its results. */
public final class InputChecks {
  /** A chain may miss this much probability without a warning. */
  private static final double MISSED = 1e-9;

  public static final String LOST_IN_ROUNDING =
      "A sum over symmetries has cancelled down to its rounding, so the chains may leave their sector and the estimates may be wrong. Use another state, or optimise with another --seed or --ansatz.";

  private InputChecks() {}

  /** About the state itself. */
  public static List<String> of(Model model) {
    if (model.known().isGroundState() || model.variant().noise() > 0) {
      return aboutTheInput(model);
    }
    List<String> caveats = new ArrayList<>();
    SpotChecks probe = new SpotChecks(model.hamiltonian(), model.state());
    if (!model.isVariational() && !probe.isEigenstate()) {
      caveats.add(
          "The state is not an eigenstate of the Hamiltonian: the results describe that state, and the mixing guarantee does not apply.");
    }
    if (probe.leaks()) {
      caveats.add(
          "The Hamiltonian leads to zeros of the state, which no chain visits, so the variance of the energy is biased low.");
    }
    caveats.addAll(0, aboutTheInput(model));
    return caveats;
  }

  /** How the files were read, which sector was taken, and whether the state can keep to it. */
  public static List<String> aboutTheInput(Model model) {
    return Stream.of(
            Stream.of(LOST_IN_ROUNDING)
                .filter(text -> Cancellation.isLostInRounding(model.state())),
            model.notes().stream(),
            model.unaskedSector().stream()
                .mapToObj(
                    "The Hamiltonian conserves the number of ones, so the results describe the part of the state with %d ones. --ones chooses another sector."
                        ::formatted),
            Momentum.caveat(model).stream())
        .flatMap(Function.identity())
        .toList();
  }

  /** Whether this sampler's chains can be caught in a part of the support. */
  public static Optional<String> aboutPieces(Model model, Sampler sampler, Start start) {
    Operator moves = sampler.rule.doubtfulMoves(model).orElse(null);
    if (moves == null) {
      return Optional.empty();
    }
    boolean fixedNode = sampler.rule.heedsSigns();
    byte[] bits = start.draw(model, RandomStream.stream(0, "pieces"));
    boolean caught =
        Pieces.isAffordable(moves, model.state())
            ? new Pieces(moves, new Amplitudes(model.state(), Basis.of(model)), fixedNode)
                    .weightAround(Bits.index(bits))
                < 1 - MISSED
            : new SpotChecks(moves, model.state()).isInPieces(fixedNode, bits);
    String remedy =
        model.state().exactSampler().isPresent()
            ? "Use --sampler exact."
            : "Check the state's signs (--marshall-sign for NetKet's, --signs for an optimisation), or try --sampler mh-local.";
    return caught
        ? Optional.of(
            "Chains cannot reach all of the state: they are stuck in separate pieces of its support, so the estimates may be wrong. "
                + remedy)
        : Optional.empty();
  }
}
