package groundwalk.physics.exact;

import groundwalk.physics.operator.Operator;
import java.util.function.IntPredicate;

/** H on a basis. A complex vector has its real parts first, and then its imaginary parts. */
final class HamiltonianMatrix {
  final boolean complex;
  private final Operator operator;
  private final Basis basis;

  HamiltonianMatrix(Operator operator, Basis basis, boolean complexVectors) {
    this.operator = operator;
    this.basis = basis;
    complex = complexVectors || !operator.isReal();
  }

  int size() {
    return basis.size() * (complex ? 2 : 1);
  }

  /** A row is the conjugate of a column, so each thread writes only its own entries. */
  void apply(double[] vector, IntPredicate rows, double[] result) {
    int half = basis.size();
    basis.forEachColumn(
        operator,
        rows,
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
}
