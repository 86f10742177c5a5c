package groundwalk.method.convergence;

import groundwalk.core.BadInputException;
import groundwalk.core.Bits;
import groundwalk.core.RandomStream;
import groundwalk.method.chain.Ensemble;
import groundwalk.method.chain.Replicas;
import groundwalk.physics.model.Model;
import groundwalk.physics.state.State;
import java.util.List;

/**
 * The dispersed starts of the pilot chains, as R-hat needs them (Gelman and Rubin 1992). Where the
 * valleys are unknown, the chains come in pairs, and the second of each starts from the first one's
 * mirror image or from a local maximum of |psi|.
 */
public record PilotStarts(Ensemble ensemble) {
  /** In the order in which they are dealt. The last serves all further chains. */
  private enum Kind {
    GIVEN,
    NEEL,
    POLARISED,
    TYPICAL,
    DISPERSED
  }

  /** Where the chain of this number starts. */
  public byte[] origin(int number) {
    return begin(number).walkers().get(0).bits();
  }

  Replicas begin(int number) {
    State state = ensemble.process().model().state();
    byte[] bits = proposed(number);
    if (number == 0 || !state.isNegligible(bits)) {
      try {
        // A rare state meets a typical one in the other replica.
        return Replicas.start(
            ensemble,
            "pilot",
            number,
            (replica, random) -> replica == 0 ? bits : state.randomStart(random),
            0);
      } catch (BadInputException overflow) {
        // An ordered state can lie too far up the slope for a double.
      }
    }
    return Replicas.start(
        ensemble, "pilot", number, (replica, random) -> state.dispersedStart(random), 0);
  }

  @SuppressWarnings("EnumOrdinal") // The order of the kinds is their meaning.
  private byte[] proposed(int number) {
    Model model = ensemble.process().model();
    State state = model.state();
    boolean paired = !model.known().mixes();
    int turn = paired ? number / 2 : number;
    int dispersed = turn - Kind.DISPERSED.ordinal();
    List<byte[]> maxima = dispersed >= 0 && number % 2 == 1 ? LocalMaxima.of(model) : List.of();
    if (maxima.size() > 1 && dispersed < maxima.size()) {
      return maxima.get(dispersed);
    }
    RandomStream random = ensemble.process().stream("pilot start", turn);
    byte[] bits =
        switch (dispersed >= 0 ? Kind.DISPERSED : Kind.values()[turn]) {
          case GIVEN -> ensemble.start().draw(model, random);
          case NEEL -> Bits.neel(model.sites());
          case POLARISED -> new byte[model.sites()];
          case TYPICAL ->
              state.exactSampler().isPresent() || model.classical().isEmpty()
                  ? state.randomStart(random)
                  : model.classical().orElseThrow().likeliest();
          case DISPERSED -> state.dispersedStart(random);
        };
    return paired && number % 2 == 1 ? Bits.mirrored(bits) : bits;
  }
}
