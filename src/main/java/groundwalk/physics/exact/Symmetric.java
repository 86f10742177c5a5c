package groundwalk.physics.exact;

import org.ejml.data.DMatrixRMaj;

/** A real symmetric matrix, known by its action. */
interface Symmetric {
  int size();

  void apply(double[] vector, double[] result);

  /** Positive numbers whose spread is that of the diagonal, for preconditioning. */
  default double stiffness(int row) {
    return 1;
  }

  /** How large a random first guess should be in this row. */
  default double guessScale(int row) {
    return 1;
  }

  default DMatrixRMaj dense() {
    DMatrixRMaj matrix = new DMatrixRMaj(size(), size());
    double[] image = new double[size()];
    for (int row = 0; row < size(); row++) {
      double[] unit = new double[size()];
      unit[row] = 1;
      apply(unit, image);
      System.arraycopy(image, 0, matrix.data, row * size(), size());
    }
    return matrix;
  }
}
