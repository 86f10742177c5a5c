package groundwalk.method.lanczos;

import groundwalk.statistics.Trace;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.mult.VectorVectorMult_DDRM;

/**
 * A symmetric matrix between the Krylov vectors, whose entries are time series.
 *
 * @param entries its lower triangle, row by row, each with a trace for each chain
 */
record SampledMatrix(int size, List<List<Trace>> entries) {
  static SampledMatrix of(int size, BiFunction<Integer, Integer, List<Trace>> entry) {
    return new SampledMatrix(
        size,
        IntStream.range(0, size)
            .boxed()
            .flatMap(a -> IntStream.rangeClosed(0, a).mapToObj(b -> entry.apply(a, b)))
            .toList());
  }

  List<Trace> get(int a, int b) {
    return entries.get(Products.entries(Math.max(a, b)) + Math.min(a, b));
  }

  private int chains() {
    return entries.get(0).size();
  }

  /** One chain's series of left . M right. A shorter vector goes on with zeros. */
  Trace form(int chain, double[] left, double[] right) {
    double[] factors = new double[entries.size()];
    for (int a = 0; a < left.length; a++) {
      for (int b = 0; b < right.length; b++) {
        factors[Products.entries(Math.max(a, b)) + Math.min(a, b)] += left[a] * right[b];
      }
    }
    return Trace.combination(factors, entries.stream().map(entry -> entry.get(chain)).toList());
  }

  List<Trace> form(double[] vector) {
    return IntStream.range(0, chains()).mapToObj(chain -> form(chain, vector, vector)).toList();
  }

  /** For vectors in which each chain's K = H - shift has become K + offset. */
  SampledMatrix shifted(double[] offsets) {
    return of(
        size,
        (a, b) ->
            IntStream.range(0, chains())
                .mapToObj(
                    chain -> form(chain, binomial(a, offsets[chain]), binomial(b, offsets[chain])))
                .toList());
  }

  /** The coefficients of (K + offset)^power. */
  private static double[] binomial(int power, double offset) {
    return IntStream.rangeClosed(0, power)
        .mapToDouble(
            k ->
                CombinatoricsUtils.binomialCoefficientDouble(power, k)
                    * StrictMath.pow(offset, power - k))
        .toArray();
  }

  SampledMatrix map(UnaryOperator<List<Trace>> change) {
    return new SampledMatrix(size, entries.stream().map(change).toList());
  }

  /** The first rows and columns of a matrix whose entries begin at a place in an array. */
  static DMatrixRMaj corner(double[] values, int first, int size) {
    DMatrixRMaj matrix = new DMatrixRMaj(size, size);
    Arrays.setAll(
        matrix.data,
        at ->
            values[
                first
                    + Products.entries(Math.max(at / size, at % size))
                    + Math.min(at / size, at % size)]);
    return matrix;
  }

  /**
   * The quotient of two such matrices' quadratic forms. The denominator's entries come first, and
   * the numerator's fill the second half.
   */
  static double quotient(double[] vector, double[] values) {
    return form(values, values.length / 2, vector) / form(values, 0, vector);
  }

  private static double form(double[] values, int first, double[] vector) {
    DMatrixRMaj column = new DMatrixRMaj(vector);
    return VectorVectorMult_DDRM.innerProdA(column, corner(values, first, vector.length), column);
  }
}
