package groundwalk.method.optimise;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.core.Simd;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.util.MathArrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MetricTest {
  private static float[] noise(RandomStream random, int length) {
    float[] values = new float[length];
    IntStream.range(0, length).forEach(k -> values[k] = (float) random.gaussian());
    return values;
  }

  @Test
  void theVectorLoopsAndTheirTwinsAgreeToTheLastBit() {
    assumeTrue(Simd.AVAILABLE);
    RandomStream random = RandomStream.stream(1, "twins");
    for (int rows : new int[] {1, 2, 7, 70}) {
      float[] left = noise(random, rows * MetricLoops.PANEL + 5);
      float[] right = noise(random, left.length);
      float[][] tiles = new float[2][MetricLoops.PANEL * MetricLoops.PANEL];
      MetricLoops.products(left, right, rows, tiles[0], false);
      MetricLoops.products(left, right, rows, tiles[1], true);
      assertArrayEquals(tiles[0], tiles[1]);
      assertEquals(MetricLoops.dot(left, right, false), MetricLoops.dot(left, right, true));
    }
  }

  /** The derivatives are correlated, of many sizes and far from zero; the first never varies. */
  @ParameterizedTest
  @CsvSource({
    "40, 700, false, false",
    "40, 700, false, true",
    "530, 700, false, false",
    "530, 100, true, false",
    "130, 30, true, true"
  })
  void everyWayOfSolvingSatisfiesTheEquationInDoublePrecision(
      int size, int samples, boolean keepsSamples, boolean complex) {
    RandomStream random = RandomStream.stream(1, "metric");
    double[] weights = DoubleStream.generate(random::exponential).limit(samples).toArray();
    // For the real and the imaginary part: a row for each sample, with its energy last.
    double[][][] parts = new double[complex ? 2 : 1][samples][size + 1];
    Covariances.Builder builder = new Covariances.Builder(size, keepsSamples, samples);
    for (int sample = 0; sample < samples; sample++) {
      for (double[][] part : parts) {
        double common = random.gaussian();
        double mean = part == parts[0] ? 100.1 : -30.7;
        Arrays.setAll(
            part[sample],
            k -> mean + (k == 0 ? 0 : Math.pow(10, k % 3 - 1) * (common + random.gaussian())));
      }
      MutableComplex energy = new MutableComplex();
      energy.set(parts[0][sample][size], complex ? parts[1][sample][size] : 0);
      builder.add(
          weights[sample],
          energy,
          Arrays.copyOf(parts[0][sample], size),
          complex ? Arrays.copyOf(parts[1][sample], size) : new double[0]);
    }
    double[] change =
        new StepSums(builder.finish(), builder.rows, null).direction().orElseThrow().change();

    DMatrixRMaj covariance = new DMatrixRMaj(size + 1, size + 1);
    double[] shares = MathArrays.normalizeArray(weights, 1);
    for (double[][] part : parts) {
      DMatrixRMaj rows = new DMatrixRMaj(part);
      double[] means = CommonOps_DDRM.multTransA(new DMatrixRMaj(shares), rows, null).data;
      Arrays.setAll(
          rows.data,
          at -> Math.sqrt(shares[at / (size + 1)]) * (rows.data[at] - means[at % (size + 1)]));
      CommonOps_DDRM.multAddTransA(rows, rows, covariance);
    }
    double[] product =
        CommonOps_DDRM.mult(covariance, new DMatrixRMaj(ArrayUtils.add(change, 1)), null).data;
    double residual = 0;
    double force = 0;
    for (int k = 0; k < size; k++) {
      double shift = 1e-3 * covariance.get(k, k) + 1e-6;
      residual += Math.pow(product[k] + shift * change[k], 2) / (covariance.get(k, k) + shift);
      force += Math.pow(covariance.get(k, size), 2) / (covariance.get(k, k) + shift);
    }
    assertTrue(
        Math.sqrt(residual / force) < 4e-4, "relative residual " + Math.sqrt(residual / force));
    assertEquals(0, change[0], 1e-3);
  }
}
