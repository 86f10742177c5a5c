package groundwalk.io;

import groundwalk.core.BadInputException;
import groundwalk.core.Memory;
import groundwalk.core.Source;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** NumPy's .npy format, versions 1 to 3, and the .npz archives of it. */
final class NumpyFile {
  static final int MAX_ARRAYS = 64;

  private static final int MAX_HEADER = 1 << 16;
  private static final Pattern TYPE =
      Pattern.compile("['\"]descr['\"]: *['\"]([<>|=])(\\w)(\\d{0,2})['\"]");
  private static final Pattern SHAPE = Pattern.compile("['\"]shape['\"]: *\\(([\\d, L]{0,200})\\)");
  private static final Pattern ORDER = Pattern.compile("['\"]fortran_order['\"]: *(True|False)");

  private static final String CUT_OFF = "it is cut off inside its header; copy the file again";

  /** What the last record of a zip archive starts with. */
  private static final String ZIP_END = "PK\5\6";

  private NumpyFile() {}

  static boolean hasMagic(byte[] start) {
    return new String(start, StandardCharsets.ISO_8859_1).startsWith("\u0093NUMPY");
  }

  /**
   * Reads one array of at most {@code available} bytes, header included. A scalar that is no number
   * is null.
   */
  static @Nullable Tensor read(
      Source source, InputStream in, long available, int most, boolean logs) throws IOException {
    byte[] start = in.readNBytes(8);
    if (start.length < 8 || !hasMagic(start) || start[6] < 1 || start[6] > 3) {
      throw source.refusal(
          start.length < 8 && hasMagic(start)
              ? CUT_OFF
              : "it holds no NumPy array of a known version; save it with numpy.save");
    }
    int lengthBytes = start[6] == 1 ? 2 : 4;
    int length =
        ByteBuffer.wrap(Arrays.copyOf(in.readNBytes(lengthBytes), 4))
            .order(ByteOrder.LITTLE_ENDIAN)
            .getInt();
    String header =
        length < 0 || length > MAX_HEADER
            ? ""
            : new String(in.readNBytes(length), StandardCharsets.ISO_8859_1);
    Matcher descr = TYPE.matcher(header);
    Matcher dimensions = SHAPE.matcher(header);
    Matcher fortran = ORDER.matcher(header);
    if (header.matches("(?s).*'descr': '.[USOb]\\d*'.*'shape': \\(\\).*")) {
      return null;
    }
    if (!descr.find() || !dimensions.find() || !fortran.find() || !header.endsWith("\n")) {
      throw source.refusal(
          length <= MAX_HEADER && header.length() < length
              ? CUT_OFF
              : "its header is damaged or not that of a plain array; save it again with numpy.save");
    }
    if (descr.group(2).equals("O")) {
      throw source.refusal(
          "it holds pickled objects, which are never loaded; save a numeric array, as in numpy.asarray(x, dtype=complex)");
    }
    Tensor.Type type =
        new Tensor.Type(
            descr.group(2).charAt(0),
            Integer.parseInt("0" + descr.group(3)),
            descr.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    if (!type.isSupported()) {
      throw source.refusal(
          "the type "
              + descr.group(2)
              + descr.group(3)
              + " is not supported; save float32, float64, complex64 or complex128");
    }
    List<Long> shape =
        Pattern.compile("\\d+")
            .matcher(dimensions.group(1))
            .results()
            .map(
                digits ->
                    digits.group().length() > 18 ? Long.MAX_VALUE : Long.parseLong(digits.group()))
            .toList();
    if (shape.size() > (fortran.group(1).equals("True") ? 2 : 3)) {
      throw source.refusal(
          "an array has the shape " + shape + "; save a vector or a matrix, as in x.reshape(-1)");
    }
    int count = Tensor.count(source, shape, type, available - 8 - lengthBytes - length, most);
    // The array, its serialised form for the broadcast, and an executor's copy.
    Memory.require(source.name(), 3.0 * count * (type.kind() == 'c' ? 16 : 8));
    Tensor tensor =
        Tensor.read(source, in, shape, type, count, fortran.group(1).equals("True"), logs);
    if (in.read() >= 0) {
      throw source.refusal(
          "there is more data than its header says; save it again with numpy.save");
    }
    return tensor;
  }

  /** The arrays of an archive, which may hold this many entries in all. */
  static Map<String, Tensor> readArchive(Source source, byte[] bytes, int most) throws IOException {
    // A ZipFile reads the closing directory, which a stream would not miss if it were cut off.
    Map<String, Tensor> arrays = new LinkedHashMap<>();
    Path copy = Files.write(Files.createTempFile("groundwalk", ".npz"), bytes);
    try (ZipFile archive = new ZipFile(copy.toFile())) {
      if (archive.size() > MAX_ARRAYS) {
        throw source.refusal(
            "it has more than " + MAX_ARRAYS + " members; for a jar, give --state-class");
      }
      int room = most;
      for (ZipEntry entry : archive.stream().toList()) {
        if (!entry.getName().endsWith(".npy")) {
          throw source.refusal(
              BadInputException.quote(entry.getName())
                  + " is no NumPy array; for a jar, give --state-class");
        }
        CheckedInputStream in = new CheckedInputStream(archive.getInputStream(entry), new CRC32());
        String name = entry.getName().replaceAll("\\.npy$", "");
        Tensor tensor = read(source, in, entry.getSize(), room, StateFile.holdsLogs(name));
        if (tensor == null) {
          continue;
        }
        if (in.getChecksum().getValue() != entry.getCrc()) {
          throw source.refusal("the archive is damaged; copy the file again");
        }
        room -= tensor.values().length();
        arrays.put(name, tensor);
      }
    } catch (ZipException | EOFException | IllegalArgumentException e) {
      throw e instanceof BadInputException known
          ? known
          : source.refusal(
              "the archive is %s; copy the file again"
                  .formatted(
                      new String(bytes, StandardCharsets.ISO_8859_1).contains(ZIP_END)
                          ? "damaged"
                          : "cut off"));
    } finally {
      Files.delete(copy);
    }
    return arrays;
  }
}
