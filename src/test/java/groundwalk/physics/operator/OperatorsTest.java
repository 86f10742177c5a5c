package groundwalk.physics.operator;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.core.Bits;
import groundwalk.core.RandomStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Pauli sums and what is read from them, against Pauli's matrices and against counting. */
class OperatorsTest {
  private static final Map<Character, Complex[][]> PAULI =
      Map.of(
          'X', new Complex[][] {{Complex.ZERO, Complex.ONE}, {Complex.ONE, Complex.ZERO}},
          'Y', new Complex[][] {{Complex.ZERO, Complex.I.negate()}, {Complex.I, Complex.ZERO}},
          'Z', new Complex[][] {{Complex.ONE, Complex.ZERO}, {Complex.ZERO, Complex.ONE.negate()}},
          'I', new Complex[][] {{Complex.ONE, Complex.ZERO}, {Complex.ZERO, Complex.ONE}});

  /** Site 0 is the first letter. */
  private static Map<PauliString, Double> terms(Map<String, Double> labels) {
    Map<PauliString, Double> terms = new LinkedHashMap<>();
    new TreeMap<>(labels)
        .forEach(
            (label, coefficient) -> {
              TreeMap<Integer, Character> factors = new TreeMap<>();
              IntStream.range(0, label.length())
                  .filter(site -> label.charAt(site) != 'I')
                  .forEach(site -> factors.put(site, label.charAt(site)));
              terms.put(new PauliString(factors), coefficient);
            });
    return terms;
  }

  /** Heisenberg's coupling on edges such as "01 12". */
  private static PauliSum exchanges(String edges) {
    Map<PauliString, Double> terms = new LinkedHashMap<>();
    for (String edge : edges.split(" ", -1)) {
      "XYZ"
          .chars()
          .forEach(
              axis ->
                  terms.put(
                      PauliString.of((char) axis, edge.charAt(0) - '0', edge.charAt(1) - '0'),
                      0.25));
    }
    return new PauliSum(terms);
  }

  @Test
  void columnsAreThoseOfTheKroneckerProducts() {
    Random random = new Random(1);
    Map<String, Double> labels = new TreeMap<>();
    while (labels.size() < 60) {
      labels.put(
          random
              .ints(4, 0, 4)
              .mapToObj(k -> "IXYZ".substring(k, k + 1))
              .collect(Collectors.joining()),
          random.nextGaussian());
    }
    PauliSum sum = new PauliSum(terms(labels));
    Entries entries = new Entries(sum);
    for (int x = 0; x < 16; x++) {
      byte[] bits = Bits.ofIndex(x, 4);
      Complex[] visited = Collections.nCopies(16, Complex.ZERO).toArray(Complex[]::new);
      visited[x] = new Complex(sum.diagonal(bits));
      sum.connect(
          bits,
          new Flips(4),
          (flips, re, im) -> visited[Bits.index(bits) ^ flips.mask()] = new Complex(re, im));
      sum.column(x, 4, entries);
      IntStream.range(0, entries.count)
          .forEach(
              k ->
                  assertEquals(
                      visited[entries.rows[k]], new Complex(entries.re[k], entries.im[k])));
      for (int y = 0; y < 16; y++) {
        byte[] row = Bits.ofIndex(y, 4);
        Complex expected =
            labels.entrySet().stream()
                .map(
                    term ->
                        IntStream.range(0, 4)
                            .mapToObj(
                                site ->
                                    PAULI.get(term.getKey().charAt(site))[row[site]][bits[site]])
                            .reduce(new Complex(term.getValue()), Complex::multiply))
                .reduce(Complex.ZERO, Complex::add);
        assertEquals(0, expected.subtract(visited[y]).abs(), 1e-12);
      }
    }
  }

  @Test
  void onlyBalancedHoppingConservesTheOnes() {
    assertTrue(PauliSum.conservesOnes(terms(Map.of("XX", 1.0, "YY", 1.0, "ZI", 0.3))));
    assertTrue(PauliSum.conservesOnes(terms(Map.of("XY", 1.0, "YX", -1.0))));
    assertFalse(PauliSum.conservesOnes(terms(Map.of("XX", 1.0, "YY", 0.9))));
  }

  @ParameterizedTest
  @CsvSource({"01 12 23 03, true", "01 12 02, false", "01 02 03 34, true"})
  void marshallsRuleCuresTheBipartiteGraphs(String edges, boolean bipartite) {
    SignRule rule = SignRule.of(exchanges(edges));
    assertEquals(bipartite, rule.cures());
    assertEquals(
        bipartite,
        Stream.of(edges.split(" ", -1))
            .allMatch(
                edge ->
                    rule.sites().contains(edge.charAt(0) - '0')
                        != rule.sites().contains(edge.charAt(1) - '0')));
  }

  /** A hexagon, a path, a star and a cube; the flip of all spins doubles each group. */
  @ParameterizedTest
  @CsvSource({
    "01 12 23 34 45 05, 6, 12",
    "01 12 23, 4, 2",
    "01 02 03 04, 5, 24",
    "01 12 23 03 45 56 67 47 04 15 26 37, 8, 48"
  })
  void theAutomorphismsGenerateTheGraphsGroup(String edges, int sites, int order) {
    assertEquals(
        2 * order,
        Symmetry.group(sites, Automorphisms.of(exchanges(edges), sites), 1000)
            .orElseThrow()
            .size());
  }

  @Test
  void aSectorIsWhatTheMovesCanReach() {
    PauliSum pairs = new PauliSum(terms(Map.of("XXIII", 1.0, "IXXII", 1.0, "IIIXX", 1.0)));
    PauliSum pieces = exchanges("01 12 34");
    byte[] start = Bits.parse("10010");
    Map.of(
            pairs,
            (Charges) Parities.of(pairs, start).orElseThrow(),
            pieces,
            Fillings.of(Fillings.piecesOf(pieces, 5), start))
        .forEach(
            (operator, charges) -> {
              List<Integer> reached = new ArrayList<>(List.of(Bits.index(start)));
              for (int at = 0; at < reached.size(); at++) {
                int from = reached.get(at);
                operator.connect(
                    Bits.ofIndex(from, 5),
                    new Flips(5),
                    (flips, re, im) -> {
                      if (!reached.contains(from ^ flips.mask())) {
                        reached.add(from ^ flips.mask());
                      }
                    });
              }
              for (int x = 0; x < 32; x++) {
                assertEquals(
                    reached.contains(x), charges.objectionTo(Bits.ofIndex(x, 5)).isEmpty());
                assertEquals(
                    reached.contains(x),
                    charges.allow(start, new Flips(5).setDifference(start, Bits.ofIndex(x, 5))));
              }
              RandomStream random = RandomStream.stream(1, "sector");
              assertEquals(
                  Set.copyOf(reached),
                  Stream.generate(() -> Bits.index(charges.random(random)))
                      .limit(200)
                      .collect(Collectors.toSet()));
            });
  }
}
