package groundwalk.format;

import groundwalk.core.ComplexArray;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.stream.IntStream;

/** The arrays in a state's file, whose kind is told by its content and not by its name. */
public final class StateFile {
  public static final int MAX_PARAMETER_MEBIBYTES = 256;
  public static final int MAX_PARAMETERS = 1 << 24;
  public static final int MAX_VECTOR_SITES = 30;

  /** The name given to a file's only array. */
  public static final String VECTOR = "";

  private StateFile() {}

  public static Map<String, Tensor> read(Source source) {
    try (InputStream in = new BufferedInputStream(source.open())) {
      in.mark(8);
      byte[] start = in.readNBytes(8);
      in.reset();
      int first = start.length < 2 ? 0 : start[0] & 0xff;
      if (NumpyFile.hasMagic(start)) {
        return Map.of(VECTOR, NumpyFile.read(source, in, source.size(), 1 << MAX_VECTOR_SITES));
      }
      if (first == 'P' && start[1] == 'K') {
        return NumpyFile.readArchive(source, source.bytes(MAX_PARAMETER_MEBIBYTES), MAX_PARAMETERS);
      }
      if ((first > 0x80 && first <= 0x8f) || first == 0xde) {
        return FlaxFile.read(source, source.bytes(MAX_PARAMETER_MEBIBYTES), MAX_PARAMETERS);
      }
      throw source.refusal(
          first == 0x80
              ? "it is pickled, and pickles are never loaded; save it with numpy.save"
              : "it is cut off, or no .npy, .npz or .mpack file; save the state as one of those");
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  /**
   * Checks that the array is a state vector, and numbers its entries with site 0 as the lowest bit.
   */
  public static ComplexArray vector(Source source, Tensor tensor, BitOrder order) {
    ComplexArray values = tensor.values();
    if (values.length() < 2
        || Integer.bitCount(values.length()) != 1
        || !tensor.shape().contains(values.length())) {
      throw source.refusal(
          "its shape is " + tensor.shape() + "; give a row or a column of 2^n amplitudes");
    }
    if (IntStream.range(0, values.length())
        .allMatch(index -> values.re[index] == 0 && values.im(index) == 0)) {
      throw source.refusal("every amplitude is zero; give a state");
    }
    int shift = Integer.numberOfLeadingZeros(values.length()) + 1;
    for (int index = 0; order == BitOrder.BIG && index < values.length(); index++) {
      int mirror = Integer.reverse(index) >>> shift;
      if (mirror < index) {
        double re = values.re[index];
        double im = values.im(index);
        values.set(index, values.re[mirror], values.im(mirror));
        values.set(mirror, re, im);
      }
    }
    return values;
  }
}
