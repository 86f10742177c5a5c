package groundwalk.physics.observable;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.stream.IntStream;

/**
 * Observables whose names follow one pattern.
 *
 * @param pattern matched whole, in any case
 * @param examples for the help, and for suggestions
 * @param meaning the observables that a name stands for: none if it reaches beyond the model
 * @param caveat why they may not be what the user means on a model, to follow "For NAME, "
 */
record Family(
    String pattern,
    List<String> examples,
    BiFunction<Matcher, QuantumSystem, List<Observable>> meaning,
    Predicate<QuantumSystem> serves,
    BiFunction<Matcher, QuantumSystem, Optional<String>> caveat) {

  Family(
      String pattern,
      List<String> examples,
      BiFunction<Matcher, QuantumSystem, List<Observable>> meaning,
      Predicate<QuantumSystem> serves) {
    this(pattern, examples, meaning, serves, (name, model) -> Optional.empty());
  }

  Family(
      String pattern,
      List<String> examples,
      BiFunction<Matcher, QuantumSystem, List<Observable>> meaning) {
    this(pattern, examples, meaning, model -> true);
  }

  Family onlyFor(Predicate<QuantumSystem> models) {
    return new Family(pattern, examples, meaning, models, caveat);
  }

  Family withCaveat(Function<QuantumSystem, Optional<String>> doubt) {
    return new Family(pattern, examples, meaning, serves, (name, model) -> doubt.apply(model));
  }

  /**
   * NAME:K for K from {@code first} to L - 1, and NAME:all or NAME alone for K up to L / 2. A
   * member is made from K and L.
   */
  static Family indexed(String name, int first, BiFunction<Integer, Integer, Observable> member) {
    return new Family(
            name.replace("-", "[-_]") + "(?::(?:all|(-?\\d{1,9})))?",
            List.of(name + ":1", name + ":all"),
            (match, model) ->
                (match.group(1) == null
                        ? IntStream.rangeClosed(first, model.sites() / 2)
                        : IntStream.of(Integer.parseInt(match.group(1)))
                            .filter(k -> k >= first && k < model.sites()))
                    .mapToObj(k -> member.apply(k, model.sites()))
                    .toList())
        .withCaveat(RingNumbering::caveat);
  }
}
