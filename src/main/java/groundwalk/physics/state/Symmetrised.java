package groundwalk.physics.state;

import groundwalk.core.ComplexArray;
import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.physics.operator.Bonds;
import groundwalk.physics.operator.Symmetry;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A state projected on a symmetry sector: psi(x) = sum over k of c_k phi(g_k x). A walker is one of
 * phi for each {@link SymmetricTerm}, so every kernel of phi serves the sum.
 *
 * @param base phi
 */
public record Symmetrised(State base, List<Symmetry> symmetries, ComplexArray coefficients)
    implements State {
  /**
   * Of the largest term, where a chain starts. An ill-conditioned determinant rounds so badly that
   * a sum which cancels everywhere can pass for a state at some of the strings tried, and a chain
   * would then sample the rounding.
   */
  private static final double LEAST_AT_A_STRING = 1e-7;

  @Override
  public int sites() {
    return base.sites();
  }

  @Override
  public byte[] randomStart(RandomStream random) {
    return Guesses.inSupport(
        this,
        attempt -> base.randomStart(random),
        "the state has no part in this sector at %d strings; choose another sector");
  }

  boolean isClearOfRounding(byte[] bits) {
    return exceeds(bits, Math.min(LEAST_AT_A_STRING, Cancellation.leastRemainder(base)));
  }

  /** Whether the sum is more than this share of its largest term. */
  boolean exceeds(byte[] bits, double share) {
    Sizes sizes = sizes(bits);
    return sizes.sum > sizes.largestTerm + Math.log(share);
  }

  /** The logs of two moduli at one string. */
  record Sizes(double sum, double largestTerm) {}

  Sizes sizes(byte[] bits) {
    ComplexArray logs = logTerms(bits);
    MutableComplex sum = new MutableComplex();
    StateSum.logOfSum(logs, sum);
    return new Sizes(sum.re, Arrays.stream(logs.re).max().orElseThrow());
  }

  @Override
  public void logAmplitude(byte[] bits, MutableComplex result) {
    StateSum.logOfSum(logTerms(bits), result);
  }

  private ComplexArray logTerms(byte[] bits) {
    ComplexArray logs = ComplexArray.zeros(symmetries.size(), true);
    MutableComplex log = new MutableComplex();
    for (int k = 0; k < logs.length(); k++) {
      logTerm(k, symmetries.get(k).apply(bits), log);
      logs.set(k, log.re, log.im);
    }
    return logs;
  }

  /** Sets the log of c_k phi(image). */
  void logTerm(int k, byte[] image, MutableComplex result) {
    base.logAmplitude(image, result);
    addCoefficient(k, result);
  }

  private void addCoefficient(int k, MutableComplex result) {
    result.set(
        result.re + StrictMath.log(coefficients.modulus(k)),
        result.im + StrictMath.atan2(coefficients.im(k), coefficients.re[k]));
  }

  @Override
  public Walker walker(byte[] bits) {
    return isBatched()
        ? new BatchWalker(this, bits)
        : new SymmetricWalker(this, bits, base::walker);
  }

  @Override
  public boolean isBatched() {
    return base.isBatched();
  }

  @Override
  public void logAmplitudes(List<byte[]> strings, ComplexArray result) {
    int terms = symmetries.size();
    ComplexArray images = ComplexArray.zeros(strings.size() * terms, true);
    base.logAmplitudes(
        strings.stream()
            .flatMap(bits -> symmetries.stream().map(each -> each.apply(bits)))
            .toList(),
        images);
    ComplexArray logs = ComplexArray.zeros(terms, true);
    MutableComplex log = new MutableComplex();
    for (int string = 0; string < strings.size(); string++) {
      for (int k = 0; k < terms; k++) {
        log.set(images.re[string * terms + k], images.im(string * terms + k));
        addCoefficient(k, log);
        logs.set(k, log.re, log.im);
      }
      StateSum.logOfSum(logs, log);
      result.set(string, log.re, log.im);
    }
  }

  @Override
  public Optional<BondState> onBonds(Bonds bonds) {
    return coefficients.isComplex() || !keeps(bonds)
        ? Optional.empty()
        : base.onBonds(bonds).map(tables -> new SymmetricKernels.OnBonds(this, tables));
  }

  @Override
  public Optional<SecondOrder> secondOrder(Bonds bonds, boolean vectorised) {
    return base.secondOrder(bonds, vectorised)
        .filter(own -> keeps(bonds))
        .map(own -> new SymmetricKernels.TwoMoves(bonds, own.ofImages(symmetries)));
  }

  /**
   * Whether every g takes the operator's moves to moves with the same entries. A stored state may
   * meet another Hamiltonian.
   */
  private boolean keeps(Bonds bonds) {
    Set<Bonds.Move> moves =
        bonds.moves().stream().map(Symmetry.identity(sites())::apply).collect(Collectors.toSet());
    return symmetries.stream()
        .allMatch(symmetry -> moves.stream().map(symmetry::apply).allMatch(moves::contains));
  }

  @Override
  public double ratioNanoseconds() {
    return symmetries.size() * base.ratioNanoseconds();
  }

  @Override
  public double loneRatioNanoseconds() {
    return Math.max(ratioNanoseconds(), base.loneRatioNanoseconds());
  }

  @Override
  public double walkerBytes() {
    return symmetries.size() * base.walkerBytes();
  }

  @Override
  public OptionalInt cutTo() {
    return base.cutTo();
  }

  @Override
  public boolean isOrderedInPlane() {
    return base.isOrderedInPlane();
  }

  @Override
  public int summands() {
    return symmetries.size() * base.summands();
  }
}
