package groundwalk.io;

import groundwalk.core.BadInputException;
import groundwalk.core.Source;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.msgpack.core.ExtensionTypeHeader;
import org.msgpack.core.MessageInsufficientBufferException;
import org.msgpack.core.MessagePack;
import org.msgpack.core.MessagePackException;
import org.msgpack.core.MessageUnpacker;
import org.msgpack.value.ValueType;

/** Flax's MessagePack: nested maps whose arrays are extension 1, holding shape, type and bytes. */
final class FlaxFile {
  static final int MAX_DEPTH = 16;

  private static final int ARRAY = 1;
  private static final Map<String, Tensor.Type> TYPES =
      Map.of(
          "float32", new Tensor.Type('f', 4, ByteOrder.LITTLE_ENDIAN),
          "float64", new Tensor.Type('f', 8, ByteOrder.LITTLE_ENDIAN),
          "complex64", new Tensor.Type('c', 8, ByteOrder.LITTLE_ENDIAN),
          "complex128", new Tensor.Type('c', 16, ByteOrder.LITTLE_ENDIAN));

  private final Source source;
  private final MessageUnpacker in;
  private final int size;
  private final int most;

  /** A pattern for the paths that are wanted. */
  private final String root;

  private final Map<String, Tensor> arrays = new LinkedHashMap<>();

  private FlaxFile(Source source, byte[] bytes, int most, String root) {
    this.root = root;
    this.source = source;
    this.most = most;
    size = bytes.length;
    in = new MessagePack.UnpackerConfig().withStringSizeLimit(4096).newUnpacker(bytes);
  }

  /**
   * The arrays below params or variables/params, by their paths, so that a sampler's state is
   * passed over. Without such a root, all of them.
   */
  static Map<String, Tensor> read(Source source, byte[] bytes, int most) throws IOException {
    Map<String, Tensor> rooted =
        read(source, new FlaxFile(source, bytes, most, "(/variables)?/params/.*"));
    return rooted.isEmpty() ? read(source, new FlaxFile(source, bytes, most, "/.*")) : rooted;
  }

  private static Map<String, Tensor> read(Source source, FlaxFile file) throws IOException {
    try {
      file.value("", 0);
      if (file.in.hasNext()) {
        throw source.refusal(
            "it has data after its parameters; save it again with flax.serialization.to_bytes");
      }
    } catch (MessagePackException e) {
      throw source.refusal(
          (e instanceof MessageInsufficientBufferException
                  ? "it ends before its parameters do"
                  : "it is damaged, or holds no Flax parameters")
              + "; save it again with flax.serialization.to_bytes");
    }
    return file.arrays;
  }

  private void value(String path, int depth) throws IOException {
    if (depth > MAX_DEPTH) {
      throw source.refusal(
          "maps nest more than " + MAX_DEPTH + " deep; save an RBM's or a Jastrow's parameters");
    }
    boolean wanted = path.matches(root);
    ValueType type = in.getNextFormat().getValueType();
    if (type == ValueType.MAP) {
      for (int entries = in.unpackMapHeader(); entries > 0; entries--) {
        value(path + "/" + in.unpackString(), depth + 1);
      }
    } else if (!wanted) {
      in.skipValue();
    } else {
      ExtensionTypeHeader header =
          type == ValueType.EXTENSION ? in.unpackExtensionTypeHeader() : null;
      if (header == null || header.getType() != ARRAY || arrays.size() == NumpyFile.MAX_ARRAYS) {
        throw NetKetState.unknown(
            source, Stream.concat(arrays.keySet().stream(), Stream.of(path.substring(1))).toList());
      }
      arrays.put(path.substring(1), tensor(StateFile.holdsLogs(path)));
    }
  }

  private Tensor tensor(boolean logs) throws IOException {
    int fields = in.unpackArrayHeader();
    int dimensions = in.unpackArrayHeader();
    if (fields != 3 || dimensions > MAX_DEPTH) {
      throw source.refusal("an array is damaged; save it again with flax.serialization.to_bytes");
    }
    List<Long> shape = new ArrayList<>();
    while (shape.size() < dimensions) {
      shape.add(in.unpackLong());
    }
    String name = in.unpackString();
    Tensor.Type type = TYPES.get(name);
    if (type == null) {
      throw source.refusal(
          "the type "
              + BadInputException.quote(name)
              + " is not supported; save one of "
              + new TreeSet<>(TYPES.keySet()));
    }
    int length = in.unpackBinaryHeader();
    int count = Tensor.count(source, shape, type, size - in.getTotalReadBytes(), most);
    if (length != count * type.bytes()) {
      throw source.refusal("an array's bytes do not match its shape " + shape + "; save it again");
    }
    return Tensor.read(
        source, new ByteArrayInputStream(in.readPayload(length)), shape, type, count, false, logs);
  }
}
