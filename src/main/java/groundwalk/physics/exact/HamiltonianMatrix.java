package groundwalk.physics.exact;

import groundwalk.physics.operator.Operator;
import java.util.Arrays;
import java.util.List;

/** H on a basis. A complex H acts on the real parts followed by the imaginary parts. */
final class HamiltonianMatrix implements Symmetric {
  final boolean complex;
  private final Operator operator;
  private final Basis basis;

  HamiltonianMatrix(Operator operator, Basis basis) {
    this.operator = operator;
    this.basis = basis;
    complex = !operator.isReal();
  }

  @Override
  public int size() {
    return basis.size() * (complex ? 2 : 1);
  }

  /** A row is the conjugate of a column, so each thread writes only its own entries. */
  @Override
  public void apply(double[] vector, double[] result) {
    int half = basis.size();
    basis.forEachColumn(
        operator,
        (x, entries) -> {
          double re = entries.diagonal * vector[x];
          double im = complex ? entries.diagonal * vector[half + x] : 0;
          for (int k = 0; k < entries.count; k++) {
            int y = basis.position(entries.rows[k]);
            re += entries.re[k] * vector[y];
            if (complex) {
              re += entries.im[k] * vector[half + y];
              im += entries.re[k] * vector[half + y] - entries.im[k] * vector[y];
            }
          }
          result[x] = re;
          if (complex) {
            result[half + x] = im;
          }
        });
  }

  /** The real vectors that span a state: itself, and i times it. */
  List<double[]> span(double[] vector) {
    if (!complex) {
      return List.of(vector);
    }
    int half = basis.size();
    double[] turned = new double[vector.length];
    Arrays.setAll(turned, row -> row < half ? -vector[half + row] : vector[row - half]);
    return List.of(vector, turned);
  }
}
