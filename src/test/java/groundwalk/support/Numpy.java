package groundwalk.support;

import groundwalk.core.ComplexArray;
import groundwalk.io.NumpyWriter;
import groundwalk.io.Tensor;
import java.util.List;

/** NumPy's files, from plain arrays. */
public final class Numpy {
  private Numpy() {}

  public static Tensor tensor(double[] values, Integer... shape) {
    return new Tensor(List.of(shape), new ComplexArray(values, null));
  }

  public static byte[] real(double[] values) {
    return NumpyWriter.array(tensor(values, values.length));
  }

  public static byte[] complex(double[] re, double[] im) {
    return NumpyWriter.array(new Tensor(List.of(re.length), new ComplexArray(re, im)));
  }
}
