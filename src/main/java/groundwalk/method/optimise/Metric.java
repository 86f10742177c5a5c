package groundwalk.method.optimise;

import groundwalk.core.Simd;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * The metric S of a large ansatz, as a product with vectors. It is held either as its lower
 * triangle, or as the matrix X of the samples' centred derivatives, with S = X' X; that needs no
 * room for S (Neuscamman, Umrigar and Chan 2012).
 *
 * @param sampled whether the rows are those of X
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Metric(List<float[]> rows, boolean sampled, double[] diagonal) {
  /**
   * The rows are added in so many groups, whatever the number of threads, so that the digits stay
   * the same.
   */
  private static final int GROUPS = 16;

  static Metric of(Covariances moments) {
    int size = moments.size();
    float[][] rows =
        IntStream.range(0, size).mapToObj(i -> new float[i + 1]).toArray(float[][]::new);
    moments.forEachEntry((i, j, entry) -> rows[i][j] = (float) entry);
    return new Metric(
        List.of(rows),
        false,
        IntStream.range(0, size).mapToDouble(k -> Math.max(0, rows[k][k])).toArray());
  }

  /** Overwrites the rows that {@link Covariances.Builder} has kept. */
  static Metric of(Covariances moments, List<float[]> rows) {
    int size = moments.size();
    double[] means = moments.means();
    double[] diagonal =
        sum(
            rows.size(),
            size,
            (from, to) -> {
              float[] squares = new float[size];
              for (float[] row : rows.subList(from, to)) {
                double root = Math.sqrt(Math.abs(row[size]) / moments.weight());
                int first = row[size] < 0 ? size : 0;
                for (int k = 0; k < size; k++) {
                  row[k] = (float) (root * (row[k] - means[first + k]));
                  squares[k] += row[k] * row[k];
                }
              }
              return squares;
            });
    return new Metric(rows, true, diagonal);
  }

  double[] times(double[] vector) {
    float[] single = new float[vector.length];
    for (int k = 0; k < single.length; k++) {
      single[k] = (float) vector[k];
    }
    return sum(
        rows.size(),
        single.length,
        (from, to) -> {
          float[] sums = new float[single.length];
          for (int at = from; at < to; at++) {
            float[] row = rows.get(at);
            if (sampled) {
              MetricLoops.addScaled(
                  sums, (float) MetricLoops.dot(row, single, Simd.AVAILABLE), row, sums.length);
            } else {
              // A row serves as its column too, which halves the memory that is read.
              MetricLoops.addScaled(sums, single[at], row, at);
              sums[at] += (float) MetricLoops.dot(single, row, Simd.AVAILABLE);
            }
          }
          return sums;
        });
  }

  /**
   * Of what each group of rows gives, on all the driver's cores. Short rows and long ones
   * alternate.
   */
  private static double[] sum(int rows, int size, BiFunction<Integer, Integer, float[]> ofRows) {
    double[] total = new double[size];
    for (float[] own :
        IntStream.range(0, GROUPS)
            .map(group -> group % 2 == 0 ? group / 2 : GROUPS - 1 - group / 2)
            .parallel()
            .mapToObj(
                group ->
                    ofRows.apply(
                        (int) ((long) rows * group / GROUPS), (int) (rows * (group + 1L) / GROUPS)))
            .toList()) {
      for (int k = 0; k < size; k++) {
        total[k] += own[k];
      }
    }
    return total;
  }
}
