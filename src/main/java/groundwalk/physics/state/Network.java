package groundwalk.physics.state;

import groundwalk.core.BadInputException;
import groundwalk.core.ComplexArray;
import groundwalk.physics.state.OnnxSession.Output;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;

/**
 * A network that gives log psi for a batch of inputs. It carries its ONNX model along, so executors
 * need no files.
 */
public final class Network implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * The rows of one call, where the file leaves them free. Larger batches are no faster, and take
   * memory.
   */
  private static final int MOST_ROWS = 128;

  /** Of a fixed batch, whose input is built anew for each call. */
  private static final long MOST_ENTRIES = 1 << 24;

  /** In the name of an output. Otherwise the real part comes first. */
  private static final Pattern IMAGINARY =
      Pattern.compile("(?i)imag|phase|angle|(?<![a-z])(?:im|arg)(?![a-z])");

  public final String name;
  private final String hash;
  private final byte[] model;
  private transient @Nullable OnnxSession session;

  /** Takes a model that refers to no other file. */
  public Network(String name, byte[] model) {
    this.name = name;
    this.model = model;
    hash = DigestUtils.sha256Hex(model);
  }

  synchronized OnnxSession session() {
    if (session == null) {
      try {
        session = OnnxSession.of(name, hash, model);
      } catch (NoClassDefFoundError e) {
        throw refusal(
            "ONNX Runtime is not on the class path; start submit with GROUNDWALK_ONNX=on, or give spark-submit --packages com.microsoft.onnxruntime:onnxruntime:1.20.0");
      } catch (LinkageError e) {
        throw refusal(
            "ONNX Runtime does not start on this machine ("
                + e
                + "); it needs Linux, macOS or Windows on x86 or ARM, and a temporary folder that may hold programs");
      }
    }
    return session;
  }

  public BadInputException refusal(String problem) {
    return new BadInputException(name + ": " + problem);
  }

  /** The extents of one row of the input. One that the file leaves free is negative. */
  public List<Long> rowShape() {
    long[] shape = session().inputShape();
    return LongStream.of(shape).skip(shape.length > 1 ? 1 : 0).boxed().toList();
  }

  /** The rows that each call must have, if the file fixes them. */
  public OptionalInt fixedBatch() {
    long[] shape = session().inputShape();
    return shape.length < 2
        ? OptionalInt.of(1)
        : shape[0] > 0
            ? OptionalInt.of((int) Math.min(shape[0], MOST_ENTRIES))
            : OptionalInt.empty();
  }

  /**
   * How a bit string becomes a row of the input.
   *
   * @param shape of a row
   * @param sites the site of each entry
   * @param zero the entry for the bit 0
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Encoding(long[] shape, int[] sites, float zero, float one)
      implements Serializable {}

  /** Sets the first entries of a complex array to log psi, which may be NaN. */
  public void evaluate(List<byte[]> strings, Encoding encoding, ComplexArray logs) {
    OptionalInt fixed = fixedBatch();
    int[] sites = encoding.sites;
    if ((long) fixed.orElse(0) * sites.length >= MOST_ENTRIES) {
      throw refusal("its fixed batch is too large; export it with a free batch axis");
    }
    // Calls of equal size, so that none is nearly empty.
    int calls = (strings.size() - 1) / MOST_ROWS + 1;
    int stride = fixed.orElse((strings.size() - 1) / calls + 1);
    float[] values = {encoding.zero, encoding.one};
    for (int first = 0; first < strings.size(); first += stride) {
      int count = Math.min(stride, strings.size() - first);
      int rows = fixed.orElse(count);
      float[] entries = new float[rows * sites.length];
      for (int row = 0; row < rows; row++) {
        byte[] bits = strings.get(first + Math.min(row, count - 1));
        for (int k = 0; k < sites.length; k++) {
          entries[row * sites.length + k] = values[bits[sites[k]]];
        }
      }
      read(session().run(shape(rows, encoding), entries), rows, count, logs, first);
    }
  }

  private long[] shape(int rows, Encoding encoding) {
    return session().inputShape().length < 2
        ? encoding.shape
        : ArrayUtils.insert(0, encoding.shape, rows);
  }

  private void read(List<Output> outputs, int rows, int count, ComplexArray logs, int first) {
    Output head = outputs.get(0);
    Output tail = outputs.get(outputs.size() - 1);
    int columns = outputs.size() == 1 && head.values().length == 2 * rows ? 2 : 1;
    if (outputs.size() > 2 || !has(head, rows, columns) || !has(tail, rows, columns)) {
      throw refusal(
          "for a batch of %d its output has the shape %s; give log psi as one number for each row, or its real and imaginary parts as two columns or two outputs"
              .formatted(
                  rows,
                  outputs.stream()
                      .map(each -> Arrays.toString(each.shape()))
                      .collect(Collectors.joining(" and "))));
    }
    boolean swapped = outputs.size() == 2 && isImaginary(head) && !isImaginary(tail);
    double[] re = (swapped ? tail : head).values();
    double[] im = (swapped ? head : tail).values();
    boolean isComplex = outputs.size() == 2 || columns == 2;
    for (int row = 0; row < count; row++) {
      logs.set(first + row, re[row * columns], isComplex ? im[(row + 1) * columns - 1] : 0);
    }
  }

  /** Extents of one do not matter. */
  private static boolean has(Output output, int rows, int columns) {
    int axis = 0;
    while (axis < output.shape().length && output.shape()[axis] == 1) {
      axis++;
    }
    return output.values().length == rows * columns && (rows == 1 || output.shape()[axis] == rows);
  }

  private static boolean isImaginary(Output output) {
    return IMAGINARY.matcher(output.name()).find();
  }
}
