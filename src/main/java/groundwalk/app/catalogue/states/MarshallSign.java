package groundwalk.app.catalogue.states;

import groundwalk.job.keys.Key;
import groundwalk.job.keys.Settings;
import groundwalk.physics.operator.PauliString;
import groundwalk.physics.operator.PauliSum;
import groundwalk.physics.operator.SignRule;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The sign rotation that a state was found with, and that its Hamiltonian here lacks. */
final class MarshallSign {
  static final Key KEY =
      new Key(
          "marshall-sign",
          "SITES",
          null,
          "on to undo a sign rotation on one sublattice; or odd, or a list of its sites.",
          Key.Kind.SWITCH);

  private final int sites;
  private final List<Integer> odd;

  /** One colour of the strongest exchanges; null if they have no two colours. */
  private final @Nullable List<Integer> sublattice;

  MarshallSign(StateRequest request) {
    sites = request.sites;
    odd = IntStream.range(0, sites).filter(site -> site % 2 == 1).boxed().toList();
    Map<PauliString, Double> exchanges = new LinkedHashMap<>();
    request
        .terms
        .coefficients()
        .forEach(
            (pauli, coefficient) -> {
              if (pauli.letters().matches("[XY]{2}") && coefficient != 0) {
                exchanges.merge(
                    PauliString.of('X', pauli.site(0), pauli.site(1)),
                    Math.abs(coefficient),
                    Math::max);
              }
            });
    SignRule rule = SignRule.of(new PauliSum(exchanges));
    sublattice = !request.infers() ? odd : rule.curesStrongest() ? rule.sites() : null;
  }

  /** The sites on which a 1 gives a minus sign. */
  List<Integer> sites(Settings settings) {
    return isOn(settings)
        ? Objects.requireNonNullElse(sublattice, odd)
        : !settings.has(KEY) || settings.text(KEY).matches("(?i)off|false")
            ? List.of()
            : settings.is(KEY, "odd") ? odd : settings.sitesBelow(KEY, sites, "on, off, odd");
  }

  private static boolean isOn(Settings settings) {
    return settings.has(KEY) && settings.text(KEY).matches("(?i)on|true");
  }

  /** The values that give other signs than the job's, and than each other. */
  Stream<String> others(Settings settings) {
    Set<List<Integer>> seen = new HashSet<>(Set.of(sites(settings)));
    return Stream.of("off", sublattice == null ? "odd" : "on", "odd")
        .filter(value -> seen.add(sites(settings.with(KEY, value))));
  }

  Optional<String> note(Settings settings) {
    return Optional.of(
            "The Hamiltonian's strongest exchanges have no two sublattices, so --marshall-sign on took the odd sites. Give it the sites if others are meant.")
        .filter(text -> sublattice == null && isOn(settings));
  }
}
