package groundwalk.physics.state;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.core.Bits;
import groundwalk.core.ComplexArray;
import groundwalk.core.MutableComplex;
import groundwalk.core.Packer;
import groundwalk.core.RandomStream;
import groundwalk.core.Unpacker;
import groundwalk.physics.haldaneshastry.HaldaneShastry;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.Moves;
import groundwalk.physics.operator.PauliString;
import groundwalk.physics.operator.PauliSum;
import groundwalk.support.Reference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every kind of state, against amplitudes that are written out here from its definition. */
class StatesTest {
  private static final int SITES = 6;
  private static final Random RANDOM = new Random(1);

  private record Case(String name, State state, Function<byte[], Complex> amplitude) {
    @Override
    public String toString() {
      return name;
    }
  }

  /** Prefers batches, as a network would. */
  private record Batched(State whole) implements State {
    @Override
    public int sites() {
      return SITES;
    }

    @Override
    public byte[] randomStart(RandomStream random) {
      return whole.randomStart(random);
    }

    @Override
    public Optional<String> objectionTo(byte[] bits) {
      return whole.objectionTo(bits);
    }

    @Override
    public void logAmplitude(byte[] bits, MutableComplex result) {
      whole.logAmplitude(bits, result);
    }

    @Override
    public Walker walker(byte[] bits) {
      return new ForwardingWalker(whole.walker(bits)) {
        @Override
        public int batchSize() {
          return 4;
        }
      };
    }
  }

  private static ComplexArray numbers(int length, boolean complex) {
    return new ComplexArray(
        RANDOM.doubles(length, -0.4, 0.4).toArray(),
        complex ? RANDOM.doubles(length, -0.4, 0.4).toArray() : null);
  }

  private static Complex at(ComplexArray array, int index) {
    return new Complex(array.re[index], array.im(index));
  }

  /** The sum over sites of s_i times every so many-th entry. */
  private static Complex dot(byte[] bits, ComplexArray array, int first, int stride) {
    return IntStream.range(0, SITES)
        .mapToObj(i -> at(array, first + i * stride).multiply(1 - 2 * bits[i]))
        .reduce(Complex.ZERO, Complex::add);
  }

  private static Case jastrow(boolean complex) {
    ComplexArray field = numbers(SITES, complex);
    ComplexArray couplings = numbers(SITES * SITES, complex);
    for (int i = 0; i < SITES; i++) {
      for (int j = 0; j <= i; j++) {
        couplings.set(
            j * SITES + i,
            i == j ? 0 : couplings.re[i * SITES + j],
            i == j ? 0 : couplings.im(i * SITES + j));
      }
    }
    return new Case(
        "Jastrow",
        new Jastrow(couplings, field),
        bits ->
            IntStream.range(0, SITES)
                .mapToObj(i -> dot(bits, couplings, i, SITES).multiply(0.5 - bits[i]))
                .reduce(dot(bits, field, 0, 1), Complex::add)
                .exp());
  }

  private static Case rbm(boolean complex) {
    ComplexArray weights = numbers(3 * SITES, complex);
    ComplexArray bias = numbers(3, complex);
    ComplexArray field = numbers(SITES, complex);
    return new Case(
        "RBM",
        new Rbm(weights, bias, field),
        bits ->
            IntStream.range(0, 3)
                .mapToObj(unit -> dot(bits, weights, unit, 3).add(at(bias, unit)).cosh())
                .reduce(dot(bits, field, 0, 1).exp(), Complex::multiply));
  }

  private static Case pair() {
    Case factor = jastrow(false);
    double[] pairs = numbers(SITES * SITES, false).re;
    return new Case(
        "pair",
        new PairState((Jastrow) factor.state, pairs),
        bits -> {
          if (2 * Bits.weight(bits) != SITES) {
            return Complex.ZERO;
          }
          double[][] rows =
              IntStream.range(0, SITES)
                  .filter(i -> bits[i] == 0)
                  .boxed()
                  .flatMap(
                      i ->
                          Stream.of(
                              Arrays.copyOfRange(pairs, i * SITES, (i + 1) * SITES),
                              IntStream.range(0, SITES).mapToDouble(j -> j == i ? 1 : 0).toArray()))
                  .toArray(double[][]::new);
          return factor
              .amplitude
              .apply(bits)
              .multiply(new LUDecomposition(MatrixUtils.createRealMatrix(rows)).getDeterminant());
        });
  }

  private static Case vectorWithZeros() {
    ComplexArray values = numbers(1 << SITES, true);
    IntStream.range(0, 20).forEach(k -> values.set(3 * k, 0, 0));
    return new Case("vector", new VectorState(values), bits -> at(values, Bits.index(bits)));
  }

  private static Case product(Case a, Case b) {
    return new Case(
        a + " times " + b,
        new StateProduct(a.state, b.state),
        bits -> a.amplitude.apply(bits).multiply(b.amplitude.apply(bits)));
  }

  private static Case sum(Case a, Case b) {
    ComplexArray c = numbers(2, true);
    return new Case(
        a + " plus " + b,
        new StateSum(c, List.of(a.state, b.state)),
        bits ->
            a.amplitude
                .apply(bits)
                .multiply(at(c, 0))
                .add(b.amplitude.apply(bits).multiply(at(c, 1))));
  }

  static Stream<Case> cases() {
    Case positive = rbm(false);
    Case batched = new Case("batched RBM", new Batched(positive.state), positive.amplitude);
    Case ring =
        new Case(
            "ring",
            new HaldaneShastry(SITES).state(),
            bits ->
                new Complex(
                    2 * Bits.weight(bits) == SITES
                        ? Math.exp(Reference.logAmplitude(bits))
                            * (1 - 2 * ((bits[1] + bits[3] + bits[5]) % 2))
                        : 0));
    return Stream.of(
        jastrow(false),
        jastrow(true),
        positive,
        rbm(true),
        pair(),
        vectorWithZeros(),
        ring,
        batched,
        new Case(
            "phase",
            new PhaseState(positive.state, true),
            bits -> positive.amplitude.apply(bits).log().multiply(Complex.I).exp()),
        new Case(
            "sector",
            new Sector(batched.state, 2),
            bits -> Bits.weight(bits) == 2 ? positive.amplitude.apply(bits) : Complex.ZERO),
        product(rbm(true), pair()),
        product(vectorWithZeros(), batched),
        sum(jastrow(true), rbm(true)),
        sum(pair(), vectorWithZeros()),
        sum(product(pair(), rbm(true)), pair()));
  }

  /** Near a zero of a determinant, the minor for k flips cancels to the k-th order. */
  private static void assertClose(Complex expected, double re, double im, int flips) {
    assertEquals(
        0,
        expected.subtract(new Complex(re, im)).abs(),
        (flips <= 2 ? 1e-11 : 1e-6) * (1 + expected.abs()));
  }

  /** Along a random path, on which the walker is now and then saved and restored, or copied. */
  @ParameterizedTest
  @MethodSource("cases")
  void ratiosAreThoseOfTheAmplitudes(Case own) {
    RandomStream random = RandomStream.stream(1, own.name);
    Walker walker = own.state.walker(own.state.randomStart(random));
    MutableComplex value = new MutableComplex();
    MutableComplex here = new MutableComplex();
    for (int step = 0; step < 40; step++) {
      byte[] bits = walker.bits().clone();
      own.state.logAmplitude(bits, here);
      Moves moves = new Moves(SITES);
      List<Complex> expected = new ArrayList<>();
      for (int mask = 1; mask < 1 << SITES; mask++) {
        byte[] other = Bits.ofIndex(Bits.index(bits) ^ mask, SITES);
        Complex ratio = own.amplitude.apply(other).divide(own.amplitude.apply(bits));
        moves.add(new Flips(SITES).setDifference(bits, other));
        expected.add(ratio);
        walker.ratio(moves.get(mask - 1), value);
        assertClose(ratio, value.re, value.im, Integer.bitCount(mask));
        own.state.logAmplitude(other, value);
        value.setExp(value.re - here.re, value.im - here.im);
        assertClose(ratio, value.re, value.im, Integer.bitCount(mask));
        assertEquals(ratio.abs() == 0, own.state.objectionTo(other).isPresent());
      }
      ComplexArray batch = ComplexArray.zeros(moves.count(), true);
      walker.ratios(moves, batch);
      IntStream.range(0, moves.count())
          .forEach(
              move ->
                  assertClose(
                      expected.get(move), batch.re[move], batch.im(move), moves.get(move).count()));
      int[] open =
          IntStream.range(0, moves.count()).filter(move -> expected.get(move).abs() > 0).toArray();
      walker.move(moves.get(open[random.below(open.length)]));
      if (step % 5 == 0) {
        Walker fresh =
            own.state.walker(step % 2 == 0 ? walker.bits() : own.state.randomStart(random));
        if (step % 2 == 0) {
          fresh.restore(new Unpacker(Packer.of(walker::save)));
        } else {
          fresh.copyFrom(walker);
        }
        assertArrayEquals(walker.bits(), fresh.bits());
        walker = fresh;
      }
    }
  }

  /** Ten moves, so that the batches of four do not come out even. */
  @ParameterizedTest
  @MethodSource("cases")
  void theLocalValueSumsAWholeColumn(Case own) {
    byte[] bits = own.state.randomStart(RandomStream.stream(2, own.name));
    Map<PauliString, Double> terms = new LinkedHashMap<>();
    Complex expected = Complex.ZERO;
    for (int mask = 1; mask <= 10; mask++) {
      terms.put(
          PauliString.of('X', BitSet.valueOf(new long[] {mask}).stream().toArray()), 1.0 / mask);
      expected =
          expected.add(
              own.amplitude
                  .apply(Bits.ofIndex(Bits.index(bits) ^ mask, SITES))
                  .divide(own.amplitude.apply(bits))
                  .divide(mask));
    }
    MutableComplex value = new LocalValue(new PauliSum(terms), own.state.walker(bits)).evaluate();
    assertClose(expected, value.re, value.im, 3);
  }

  @Test
  void termsThatCancelLeaveATrueZero() {
    Case term = rbm(true);
    State cancelled =
        new StateSum(
            new ComplexArray(new double[] {1, -1}, null),
            List.of(term.state, new Sector(term.state, 3)));
    assertTrue(cancelled.objectionTo(Bits.parse("111000")).isPresent());
    MutableComplex ratio = new MutableComplex();
    cancelled.walker(Bits.parse("100000")).ratio(new Flips(SITES).setPair(1, 2), ratio);
    assertEquals(0, ratio.norm());
  }
}
