package groundwalk.physics.state;

import groundwalk.core.ComplexArray;
import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.physics.operator.QuantumNumber;
import groundwalk.physics.operator.QuantumNumbers;
import groundwalk.physics.operator.Symmetry;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Finds the quantum numbers of a state from its amplitudes at a few strings. */
public final class SymmetryProbe {
  /** A state without the symmetry does not pass at so many random strings by chance. */
  private static final int POINTS = 8;

  /**
   * Further strings times the square of the sites. On a few sites, a sector can be zero at most
   * strings without being empty.
   */
  private static final int ZEROS_WORK = 1 << 16;

  /** Of log psi, whose sums round differently after a permutation. */
  private static final double ROUNDING = 1e-7;

  /** The same for a network, which may compute in single precision. */
  private static final double SINGLE_ROUNDING = 3e-5;

  private final State state;
  private final List<byte[]> points;
  private final ComplexArray logs = ComplexArray.zeros(POINTS, true);

  public SymmetryProbe(State state) {
    this.state = state;
    RandomStream random = RandomStream.stream(0, "momentum");
    points = Stream.generate(() -> state.randomStart(random)).limit(POINTS).toList();
    MutableComplex log = new MutableComplex();
    for (int point = 0; point < POINTS; point++) {
      state.logAmplitude(points.get(point), log);
      logs.set(point, log.re, log.im);
    }
  }

  /** With the state's own eigenvalue; nothing if the symmetry changes more than its phase. */
  public Optional<QuantumNumber> measured(QuantumNumber number) {
    int order = number.symmetry().order();
    // Rounded, so that the errors do not add up in products.
    return turnsTo(state, number.symmetry()::apply)
        .map(turns -> number.withTurns(Math.rint(turns * order) / order));
  }

  /** Whether another state differs from this one by no more than a phase. */
  public boolean matches(State other) {
    return turnsTo(other, UnaryOperator.identity()).isPresent();
  }

  /**
   * The phase from this state to another at the images of its strings, if it is all that differs.
   */
  private Optional<Double> turnsTo(State other, UnaryOperator<byte[]> image) {
    MutableComplex there = new MutableComplex();
    double first = 0;
    for (int point = 0; point < POINTS; point++) {
      other.logAmplitude(image.apply(points.get(point)), there);
      double turns = (there.im - logs.im(point)) / (2 * Math.PI);
      first = point == 0 ? turns : first;
      if (!(Math.hypot(there.re - logs.re[point], turns - first - Math.rint(turns - first))
          <= (state.isBatched() ? SINGLE_ROUNDING : ROUNDING) * (1 + Math.abs(logs.re[point])))) {
        return Optional.empty();
      }
    }
    return Optional.of(first);
  }

  /** The sector of those among some symmetries that it has. */
  public QuantumNumbers among(Collection<QuantumNumber> candidates) {
    QuantumNumbers own = QuantumNumbers.none(state.sites());
    Set<Symmetry> known = Set.of(Symmetry.identity(state.sites()));
    for (QuantumNumber candidate : candidates) {
      QuantumNumbers more =
          own.with(
              known.contains(candidate.symmetry())
                  ? List.of()
                  : measured(candidate).stream().toList());
      Optional<Map<Symmetry, Double>> character =
          more.equals(own) ? Optional.empty() : more.character();
      if (character.isPresent()) {
        own = more;
        known = character.get().keySet();
      }
    }
    return own;
  }

  /** Whether another state is zero wherever this one was tried. */
  public boolean misses(State other) {
    return tried().allMatch(bits -> other.objectionTo(bits).isPresent());
  }

  /**
   * Whether a projection leaves no more of this state than its rounding. Any file may have been in
   * single precision, and a network rounds the logarithm.
   */
  public boolean cancelsUnder(SymmetryProjector projector) {
    double scale = state.isBatched() ? 1 + largestLog() : 1;
    Symmetrised sum = new Symmetrised(state, projector.symmetries(), projector.coefficients());
    return projector.terms() > 1
        && tried().noneMatch(bits -> sum.exceeds(bits, SINGLE_ROUNDING * scale));
  }

  /** In modulus. A network may mask a string with a huge negative number, which stands for zero. */
  private double largestLog() {
    double top = Arrays.stream(logs.re).max().orElseThrow();
    return Arrays.stream(logs.re)
        .filter(log -> Math.exp(log - top) > 0)
        .map(Math::abs)
        .max()
        .orElse(0);
  }

  Stream<byte[]> tried() {
    RandomStream random = RandomStream.stream(0, "zeros");
    return Stream.concat(points.stream(), Stream.generate(() -> state.randomStart(random)))
        .limit(POINTS + ZEROS_WORK / state.sites() / state.sites());
  }
}
