package groundwalk.io;

import groundwalk.core.ComplexArray;
import groundwalk.core.Source;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

/** An array of NumPy's or Flax's, with its values in C order. */
public record Tensor(List<Integer> shape, ComplexArray values) {
  private static final int CHUNK = 1 << 16;

  /** How one entry is stored: as a float, a complex number or an integer of so many bytes. */
  record Type(char kind, int bytes, ByteOrder order) {
    boolean isSupported() {
      return switch (kind) {
        case 'f', 'i' -> bytes == 4 || bytes == 8;
        case 'c' -> bytes == 8 || bytes == 16;
        default -> false;
      };
    }

    double next(ByteBuffer buffer) {
      if (kind == 'i') {
        return bytes == 4 ? buffer.getInt() : (double) buffer.getLong();
      }
      return isSingle() ? buffer.getFloat() : buffer.getDouble();
    }

    boolean isSingle() {
      return kind != 'i' && bytes == (kind == 'c' ? 8 : 4);
    }
  }

  /** The number of entries, checked against the limit and against the bytes at hand. */
  static int count(Source source, List<Long> shape, Type type, long available, int most) {
    double count = shape.stream().mapToDouble(Long::doubleValue).reduce(1, (a, b) -> a * b);
    if (shape.stream().anyMatch(length -> length < 1) || count > most) {
      throw source.refusal(
          "an array has the shape " + shape + ", and the limit is 1 to " + most + " entries");
    }
    if (count * type.bytes > available) {
      throw source.refusal(
          "it is cut off: an array of shape " + shape + " does not fit in it; copy the file again");
    }
    return (int) count;
  }

  static Tensor read(
      Source source,
      InputStream in,
      List<Long> shape,
      Type type,
      int count,
      boolean fortranOrder,
      boolean logs)
      throws IOException {
    ComplexArray values = ComplexArray.zeros(count, type.kind == 'c');
    int rows = shape.size() == 2 && fortranOrder ? shape.get(0).intValue() : 1;
    for (int entry = 0; entry < count; ) {
      int wanted = Math.min(CHUNK, count - entry) * type.bytes;
      ByteBuffer buffer = ByteBuffer.wrap(in.readNBytes(wanted)).order(type.order);
      if (buffer.remaining() < wanted) {
        throw source.refusal("it is cut off inside an array; copy the file again");
      }
      for (; buffer.hasRemaining(); entry++) {
        double re = type.next(buffer);
        double im = type.kind == 'c' ? type.next(buffer) : 0;
        if (!(Double.isFinite(re) || (logs && re < 0)) || !Double.isFinite(im)) {
          throw source.refusal(
              "entry " + entry + " of an array is NaN or infinite; save finite numbers");
        }
        values.set(rows == 1 ? entry : entry % rows * (count / rows) + entry / rows, re, im);
      }
    }
    return new Tensor(shape.stream().map(Long::intValue).toList(), values);
  }
}
