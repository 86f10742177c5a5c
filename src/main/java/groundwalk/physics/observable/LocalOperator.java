package groundwalk.physics.observable;

import groundwalk.core.BadInputException;
import groundwalk.core.Numbers;
import groundwalk.physics.dynamics.GuidedDynamics;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.operator.PauliString;
import groundwalk.physics.operator.PauliSum;
import groundwalk.physics.state.LocalValue;
import groundwalk.physics.state.Walker;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An operator, measured through its local estimator {@code <x|O|psi> / <x|psi>}. */
public record LocalOperator(String name, Operator terms, @Nullable Double known, boolean isBalanced)
    implements Estimator {
  private static final Pattern FACTOR =
      Pattern.compile("([XYZ])(\\d{1,9})", Pattern.CASE_INSENSITIVE);

  static final Family ENERGY =
      new Family(
          "energy",
          List.of("energy"),
          (name, model) -> List.of(of("energy", model.hamiltonian(), model.known().energy())));

  static final Family PAULI_STRINGS =
      new Family(
          "(?: *" + FACTOR + ")++",
          List.of("Z0Z3", "X0X1"),
          (name, model) -> pauliString(name.group(), model));

  /** A single string uses the balanced form of the estimator. */
  public static LocalOperator of(String name, Operator operator, OptionalDouble known) {
    return new LocalOperator(
        name,
        operator,
        known.isPresent() ? known.getAsDouble() : null,
        operator.connections() == 1 && !name.equals("energy"));
  }

  @Override
  public OptionalDouble exact(QuantumSystem model) {
    return known == null ? OptionalDouble.empty() : OptionalDouble.of(known);
  }

  @Override
  public double lowest() {
    return terms.constant() - terms.radius();
  }

  @Override
  public double highest() {
    return terms.constant() + terms.radius();
  }

  @Override
  public boolean isDiagonal() {
    return terms.connections() == 0;
  }

  @Override
  public double change(byte[] bits, Flips flips) {
    return Estimator.difference(terms::diagonal, bits, flips);
  }

  @Override
  public double value(List<Walker> replicas) {
    return new LocalValue(terms, replicas.get(0), isBalanced()).evaluate().re;
  }

  @Override
  public Estimator unbalanced() {
    return new LocalOperator(name, terms, known, false);
  }

  @Override
  public boolean isBounded() {
    return isDiagonal() || isBalanced();
  }

  @Override
  public double spacing(Measurement measurement, Walker walker) {
    double termsPerSite = (double) terms.connections() / walker.bits().length;
    return terms.connections() <= 1 || (isEnergy() && walker instanceof GuidedDynamics)
        ? 0
        : Math.max(
            measurement.finestBin(),
            measurement.timeUnit() * Numbers.powerOfTwoAtMost(Math.max(0.25, termsPerSite / 8)));
  }

  @Override
  public double rounding() {
    return 1e-9 * terms.estimatorMagnitude();
  }

  @Override
  public double magnitude() {
    return terms.magnitude();
  }

  private static List<Observable> pauliString(String name, QuantumSystem model) {
    TreeMap<Integer, Character> factors = new TreeMap<>();
    for (MatchResult factor : FACTOR.matcher(name.toUpperCase(Locale.ROOT)).results().toList()) {
      if (factors.put(Integer.valueOf(factor.group(2)), factor.group(1).charAt(0)) != null) {
        throw new BadInputException(
            "observable "
                + BadInputException.quote(name)
                + " names a site twice; give each site one letter");
      }
    }
    PauliString pauli = new PauliString(factors);
    return pauli.span() > model.sites()
        ? List.of()
        : List.of(of(name, new PauliSum(Map.of(pauli, 1.0)), model.known().value(pauli)));
  }

  @Override
  public Optional<Operator> operator() {
    return Optional.of(terms);
  }

  @Override
  public boolean isEnergy() {
    return name.equals("energy");
  }

  @Override
  public Tracker tracker(List<Estimator> waiting, List<Walker> replicas, Measurement measurement) {
    return new LocalTracker(this, replicas.get(0), measurement);
  }

  @Override
  public int rank() {
    return 2;
  }
}
