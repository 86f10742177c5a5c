package groundwalk.app.catalogue.states;

import groundwalk.core.BadInputException;
import groundwalk.core.Bits;
import groundwalk.core.Names;
import groundwalk.core.RandomStream;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import groundwalk.method.chain.Start;
import groundwalk.physics.model.SpotChecks;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.state.State;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The ways to read a file that does not record its conventions. A trained state is lowest in the
 * right one, but only in the piece of the configurations in which it was trained.
 */
final class Readings {
  /** Random starts that stand for the pieces in which a state may have been trained. */
  private static final int TRIED_PIECES = 8;

  private final StateRequest request;
  private final Settings given;
  private final boolean conserves;
  private final Function<Settings, State> reader;

  /** Each as the flags that differ from the job's, the fewest first. */
  private List<Settings> others = List.of(Settings.NONE);

  Readings(StateRequest request, Settings given, Function<Settings, State> reader) {
    this.request = request;
    this.given = given;
    this.reader = reader;
    conserves = request.terms.conservesOnes();
  }

  /** Adds a key's other values, in every combination with the earlier keys'. */
  Readings vary(Key key, Stream<?> values) {
    List<String> texts =
        values
            .map(value -> value instanceof Enum<?> choice ? Names.of(choice) : value.toString())
            .filter(text -> !(given.has(key) && given.is(key, text)))
            .toList();
    others =
        others.stream()
            .flatMap(
                flags ->
                    Stream.concat(
                        Stream.of(flags), texts.stream().map(text -> flags.with(key, text))))
            .sorted(Comparator.comparingInt(flags -> flags.byName().size()))
            .toList();
    return this;
  }

  private record Trial(Settings flags, QuickEnergy energy, boolean eigenstate) {}

  /** The flags of a reading that is an eigenstate or clearly lower, and both energies. */
  record Better(Settings flags, QuickEnergy own, QuickEnergy other, boolean eigenstate) {
    String warning(String furtherFlags) {
      return "The state may be misread: its energy is %s, but %s%s with %s%s."
          .formatted(
              own,
              other,
              eigenstate ? ", as an eigenstate," : "",
              flags.asFlags().strip(),
              furtherFlags);
    }
  }

  /** Compares in the piece of the job's start, where its chains stay. */
  Optional<Better> better(State own) {
    Start start = Start.parse(request.settings.text(Keys.START));
    byte[] named =
        start.equals(Start.NEEL)
            ? Bits.neel(request.sites)
            : start.text().matches("[01]+") ? Bits.parse(start.text()) : null;
    byte[] bits =
        named != null && named.length == request.sites && holds(own, named) ? named : null;
    return better(own, bits).filter(better -> bits != null || holdsInEveryPiece(better, own));
  }

  /** Compares whole states, as runs that began before format 4 did. */
  Optional<Better> betterAsAWhole(State own) {
    return better(own, null);
  }

  private static boolean holds(State state, byte @Nullable [] start) {
    return start == null || state.objectionTo(start).isEmpty();
  }

  /** With no start to name the piece, a reading must not be clearly higher in any likely one. */
  private boolean holdsInEveryPiece(Better better, State own) {
    Operator hamiltonian = request.hamiltonian;
    RandomStream random = RandomStream.stream(0, "pieces");
    if (better.eigenstate
        || !new SpotChecks(hamiltonian, own).isInPieces(false, own.randomStart(random))) {
      return true;
    }
    State other = reader.apply(given.with(better.flags));
    return Stream.generate(() -> own.randomStart(random))
        .limit(TRIED_PIECES)
        .filter(start -> holds(other, start))
        .noneMatch(
            start ->
                QuickEnergy.of(hamiltonian, own, start, 1)
                    .isClearlyBelow(QuickEnergy.of(hamiltonian, other, start, 2), hamiltonian));
  }

  private Optional<Better> better(State own, byte @Nullable [] start) {
    Operator hamiltonian = request.hamiltonian;
    if (!request.infers()) {
      return Optional.empty();
    }
    // An excited state is read rightly, however high it is.
    boolean eigenstate = isEigenstate(own);
    if (eigenstate && own.vector().isPresent() && request.sites > 20) {
      return Optional.empty();
    }
    Trial first = new Trial(Settings.NONE, energy(own, start, 0), eigenstate);
    Trial best = first;
    for (Settings flags : others.subList(1, others.size())) {
      try {
        best = lower(best, flags, own, start);
      } catch (BadInputException e) {
        // A network may give no number for inputs that it was not made for.
      }
    }
    if (best.equals(first)) {
      return Optional.empty();
    }
    // The lowest of many is biased, so both are measured afresh.
    Better better =
        new Better(
            best.flags,
            energy(own, start, 1),
            energy(reader.apply(given.with(best.flags)), start, 2),
            best.eigenstate);
    return best.eigenstate != eigenstate || better.other.isClearlyBelow(better.own, hamiltonian)
        ? Optional.of(better)
        : Optional.empty();
  }

  /**
   * A network is one only by accident: a wrong input can make it constant, which is a ferromagnet.
   */
  private boolean isEigenstate(State state) {
    return !state.isBatched() && new SpotChecks(request.hamiltonian, state).isEigenstate();
  }

  private Trial lower(Trial best, Settings flags, State own, byte @Nullable [] start) {
    State state = reader.apply(given.with(flags));
    boolean exact = isEigenstate(state);
    if (exact && !best.eigenstate) {
      return new Trial(flags, energy(state, start, 0), true);
    }
    if (exact != best.eigenstate || sector(state) != sector(own) || !holds(state, start)) {
      return best;
    }
    QuickEnergy energy = energy(state, start, 0);
    return energy.isClearlyBelow(best.energy, request.hamiltonian)
        ? new Trial(flags, energy, exact)
        : best;
  }

  /** An eigenstate that lies elsewhere is taken whole. */
  private QuickEnergy energy(State state, byte @Nullable [] start, int seed) {
    return QuickEnergy.of(request.hamiltonian, state, holds(state, start) ? start : null, seed);
  }

  /** Energies of different sectors say nothing about each other. */
  private int sector(State state) {
    return conserves ? Bits.weight(state.randomStart(RandomStream.stream(0, "sector"))) : 0;
  }
}
