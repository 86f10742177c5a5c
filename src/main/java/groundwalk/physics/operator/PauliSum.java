package groundwalk.physics.operator;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;

/**
 * A real combination of Pauli strings. Terms that flip the same sites form one group and are summed
 * before anyone looks at the sign, as XX + YY requires.
 */
public final class PauliSum implements Operator {
  /** Terms that cancel leave rounding, which must not open a move. */
  private static final double CANCELLED = 1e-14;

  private final Group diagonal;
  private final Group[] groups;
  private final int locality;

  /** Whether moves that change the number of ones are left out, as the rounding of a file. */
  private final boolean withinSector;

  public PauliSum(Map<PauliString, Double> terms) {
    this(terms, false);
  }

  public PauliSum(Map<PauliString, Double> terms, boolean withinSector) {
    this.withinSector = withinSector;
    Map<List<Integer>, List<Term>> byFlips = new LinkedHashMap<>();
    terms.forEach(
        (pauli, coefficient) -> {
          if (coefficient != 0) {
            List<Integer> flipped = Arrays.stream(pauli.sitesWithout('Z')).boxed().toList();
            byFlips
                .computeIfAbsent(flipped, key -> new ArrayList<>())
                .add(new Term(pauli, coefficient));
          }
        });
    locality = terms.keySet().stream().mapToInt(PauliString::weight).max().orElse(0);
    diagonal =
        new Group(List.of(), Objects.requireNonNullElse(byFlips.remove(List.of()), List.of()));
    groups =
        byFlips.entrySet().stream()
            .map(group -> new Group(group.getKey(), group.getValue()))
            .toArray(Group[]::new);
  }

  @Override
  public double diagonal(byte[] bits) {
    return sum(diagonal.real, bits);
  }

  @Override
  public void connect(byte[] bits, Flips scratch, Visitor visitor) {
    for (Group group : groups) {
      double re = sum(group.real, bits);
      double im = sum(group.imaginary, bits);
      if (Math.abs(re) + Math.abs(im) > CANCELLED * group.magnitude) {
        scratch.set(group.flipped, 0, group.flipped.length);
        if (!withinSector || scratch.weightChange(bits) == 0) {
          visitor.visit(scratch, re, im);
        }
      }
    }
  }

  @Override
  public long connections() {
    return groups.length;
  }

  @Override
  public double magnitude() {
    // A constant shifts no level; it counts only for the rounding that it brings.
    return diagonal.magnitude
        - 0.999 * Math.abs(constant())
        + Arrays.stream(groups).mapToDouble(group -> group.magnitude).sum();
  }

  @Override
  public double estimatorMagnitude() {
    return 1e-4 * diagonal.magnitude
        + Arrays.stream(groups).mapToDouble(group -> group.magnitude).sum();
  }

  @Override
  public double constant() {
    return Arrays.stream(diagonal.real)
        .filter(term -> term.signSites.length == 0)
        .mapToDouble(term -> term.coefficient)
        .sum();
  }

  @Override
  public double radius() {
    return Arrays.stream(diagonal.real)
            .filter(term -> term.signSites.length > 0)
            .mapToDouble(term -> Math.abs(term.coefficient))
            .sum()
        + Arrays.stream(groups).mapToDouble(group -> group.magnitude).sum();
  }

  /** Gives the sites of each term, ascending, and the size of its coefficient. */
  public void forEachTerm(ObjDoubleConsumer<int[]> visitor) {
    for (Group group : ArrayUtils.add(groups, diagonal)) {
      for (Term term : ArrayUtils.addAll(group.real, group.imaginary)) {
        visitor.accept(
            IntStream.of(ArrayUtils.addAll(group.flipped, term.signSites))
                .distinct()
                .sorted()
                .toArray(),
            Math.abs(term.coefficient));
      }
    }
  }

  @Override
  public Optional<Bonds> bonds() {
    if (locality > 2 || !isReal()) {
      return Optional.empty();
    }
    List<Bonds.Move> moves = new ArrayList<>();
    for (Group group : groups) {
      double unequal = 0;
      double equal = 0;
      for (Term term : group.real) {
        // X Z has one site that gives a sign, and X, X X and Y Y have none or two.
        if (term.signSites.length == 1) {
          return Optional.empty();
        }
        equal += term.coefficient;
        unequal += term.signSites.length == 0 ? term.coefficient : -term.coefficient;
      }
      double rounding = CANCELLED * group.magnitude;
      moves.add(
          new Bonds.Move(
              group.flipped[0],
              second(group.flipped),
              Math.abs(unequal) > rounding ? unequal : 0,
              Math.abs(equal) > rounding && !withinSector ? equal : 0));
    }
    List<Bonds.Coupling> couplings =
        Arrays.stream(diagonal.real)
            .filter(term -> term.signSites.length > 0)
            .map(
                term ->
                    new Bonds.Coupling(term.signSites[0], second(term.signSites), term.coefficient))
            .toList();
    return Optional.of(new Bonds(moves, couplings, constant()));
  }

  private static int second(int[] sites) {
    return sites.length == 2 ? sites[1] : Bonds.NONE;
  }

  /** The sites of each move. */
  List<int[]> flipSets() {
    return Arrays.stream(groups).map(group -> group.flipped).toList();
  }

  /** Whether it commutes with the sum of Z: the commutator's Pauli strings must all cancel. */
  public static boolean conservesOnes(Map<PauliString, Double> terms) {
    Map<PauliString, Double> commutator = new HashMap<>();
    terms.forEach(
        (pauli, coefficient) -> {
          for (int k = 0; k < pauli.weight(); k++) {
            char letter = pauli.letters().charAt(k);
            if (letter != 'Z') {
              commutator.merge(
                  pauli.withLetter(k, letter == 'X' ? 'Y' : 'X'),
                  letter == 'X' ? coefficient : -coefficient,
                  Double::sum);
            }
          }
        });
    double largest =
        terms.entrySet().stream()
            .filter(term -> term.getKey().sitesWithout('Z').length > 0)
            .mapToDouble(term -> Math.abs(term.getValue()))
            .max()
            .orElse(0);
    return commutator.values().stream().allMatch(sum -> Math.abs(sum) <= 1e-7 * largest);
  }

  /**
   * For each set of sites that it flips, the range of the entry; NaN where that is not real or not
   * known.
   */
  List<SignRule.Range> ranges() {
    List<SignRule.Range> ranges = new ArrayList<>();
    for (Group group : groups) {
      int[] deciding =
          Arrays.stream(group.real)
              .flatMapToInt(term -> Arrays.stream(term.signSites))
              .distinct()
              .toArray();
      boolean known = group.imaginary.length == 0 && deciding.length <= 10;
      byte[] bits = new byte[Arrays.stream(deciding).max().orElse(0) + 1];
      DoubleSummaryStatistics entries = new DoubleSummaryStatistics();
      for (int pattern = 0; known && pattern < 1 << deciding.length; pattern++) {
        for (int k = 0; k < deciding.length; k++) {
          bits[deciding[k]] = (byte) ((pattern >> k) & 1);
        }
        double entry = sum(group.real, bits);
        entries.accept(Math.abs(entry) > CANCELLED * group.magnitude ? entry : 0);
      }
      BitSet flipped = new BitSet();
      Arrays.stream(group.flipped).forEach(flipped::set);
      ranges.add(
          new SignRule.Range(
              flipped,
              known ? entries.getMin() : Double.NaN,
              known ? entries.getMax() : Double.NaN));
    }
    return ranges;
  }

  @Override
  public boolean isReal() {
    return Arrays.stream(groups).allMatch(group -> group.imaginary.length == 0);
  }

  @Override
  public int locality() {
    return locality;
  }

  @Override
  public void column(int index, int sites, Entries entries) {
    entries.start(sum(diagonal.real, index));
    for (Group group : groups) {
      double re = sum(group.real, index);
      double im = sum(group.imaginary, index);
      if (Math.abs(re) + Math.abs(im) > CANCELLED * group.magnitude
          && (!withinSector || Integer.bitCount(index ^ group.mask) == Integer.bitCount(index))) {
        entries.add(index ^ group.mask, re, im);
      }
    }
  }

  private static double sum(Term[] terms, int index) {
    double sum = 0;
    for (Term term : terms) {
      sum += term.coefficient * (1 - 2 * (Integer.bitCount(index & term.signMask) & 1));
    }
    return sum;
  }

  /** Meaningful for up to 30 sites. */
  private static int mask(int[] sites) {
    return Arrays.stream(sites).map(site -> 1 << site).sum();
  }

  private static double sum(Term[] terms, byte[] bits) {
    double sum = 0;
    for (Term term : terms) {
      int parity = 0;
      for (int site : term.signSites) {
        parity ^= bits[site];
      }
      sum += term.coefficient * (1 - 2 * parity);
    }
    return sum;
  }

  /** Y = iXZ, so a string is a power of i, then flips, then signs read from x. */
  private static final class Term implements Serializable {
    final int[] signSites;
    final int signMask;
    final double coefficient;
    final boolean imaginary;

    Term(PauliString pauli, double coefficient) {
      long powerOfI = pauli.letters().chars().filter(letter -> letter == 'Y').count();
      signSites = pauli.sitesWithout('X');
      signMask = mask(signSites);
      this.coefficient = powerOfI % 4 < 2 ? coefficient : -coefficient;
      imaginary = powerOfI % 2 == 1;
    }
  }

  private static final class Group implements Serializable {
    final int[] flipped;
    final int mask;
    final Term[] real;
    final Term[] imaginary;
    final double magnitude;

    Group(List<Integer> flipped, List<Term> terms) {
      this.flipped = flipped.stream().mapToInt(Integer::intValue).toArray();
      mask = mask(this.flipped);
      real = terms.stream().filter(term -> !term.imaginary).toArray(Term[]::new);
      imaginary = terms.stream().filter(term -> term.imaginary).toArray(Term[]::new);
      magnitude = terms.stream().mapToDouble(term -> Math.abs(term.coefficient)).sum();
    }
  }
}
