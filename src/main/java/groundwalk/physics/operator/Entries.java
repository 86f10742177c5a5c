package groundwalk.physics.operator;

/** One column of an operator on a small system, in arrays that a loop reuses. */
public final class Entries {
  public double diagonal;
  public int count;
  public final int[] rows;
  public final double[] re;
  public final double[] im;

  public Entries(Operator operator) {
    rows = new int[Math.toIntExact(operator.connections())];
    re = new double[rows.length];
    im = new double[rows.length];
  }

  public void start(double diagonalEntry) {
    diagonal = diagonalEntry;
    count = 0;
  }

  public void add(int row, double realPart, double imaginaryPart) {
    rows[count] = row;
    re[count] = realPart;
    im[count++] = imaginaryPart;
  }
}
