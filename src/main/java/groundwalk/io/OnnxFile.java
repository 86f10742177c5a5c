package groundwalk.io;

import groundwalk.core.BadInputException;
import groundwalk.core.Source;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.hadoop.thirdparty.protobuf.ByteString;
import org.apache.hadoop.thirdparty.protobuf.InvalidProtocolBufferException;
import org.apache.hadoop.thirdparty.protobuf.UnknownFieldSet;

/**
 * Makes an ONNX file safe to load: its external weights are put inside it, so that the runtime
 * opens no path, and only standard operators pass. The fields' numbers are those of onnx.proto.
 */
public final class OnnxFile {
  /** With its external weights. Every executor gets a copy, and so does the run's folder. */
  private static final int MAX_MEBIBYTES = 256;

  /** Of messages within messages; protobuf's own readers stop at 100. */
  private static final int DEEPEST = 64;

  private static final int MODEL_GRAPH = 7;
  private static final int MODEL_METADATA = 14;
  private static final int MODEL_TRAINING = 20;
  private static final int MODEL_FUNCTIONS = 25;
  private static final int FUNCTION_NAME = 1;
  private static final int FUNCTION_DOMAIN = 10;
  private static final int NODE_OPERATOR = 4;
  private static final int NODE_DOMAIN = 7;
  private static final int TENSOR_BYTES = 9;
  private static final int TENSOR_EXTERNAL = 13;
  private static final int TENSOR_LOCATION = 14;

  /** The messages that can hold a tensor or an operator. */
  private enum Message {
    MODEL,
    FUNCTION,
    GRAPH,
    NODE,
    ATTRIBUTE,
    SPARSE_TENSOR,
    TENSOR;

    /** By their fields' numbers. */
    Map<Integer, Message> parts() {
      return switch (this) {
        case MODEL -> Map.of(MODEL_GRAPH, GRAPH, MODEL_FUNCTIONS, FUNCTION);
        case FUNCTION -> Map.of(7, NODE, 11, ATTRIBUTE);
        case GRAPH -> Map.of(1, NODE, 5, TENSOR, 15, SPARSE_TENSOR);
        case NODE -> Map.of(5, ATTRIBUTE);
        case ATTRIBUTE ->
            Map.of(
                5, TENSOR, 6, GRAPH, 10, TENSOR, 11, GRAPH, 22, SPARSE_TENSOR, 23, SPARSE_TENSOR);
        case SPARSE_TENSOR -> Map.of(1, TENSOR, 2, TENSOR);
        case TENSOR -> Map.of();
      };
    }
  }

  private final Source source;
  private final Function<String, Source> beside;
  private final Set<String> functions = new HashSet<>();
  private final Map<String, byte[]> external = new HashMap<>();
  private long bytesRead;
  private long bytesHeld;

  private OnnxFile(Source source, Function<String, Source> beside) {
    this.source = source;
    this.beside = beside;
  }

  public static boolean isNamed(String path) {
    return path.toLowerCase(Locale.ROOT).endsWith(".onnx");
  }

  /** The whole model. Takes the way to open a file beside it by its bare name. */
  public static byte[] read(Source source, Function<String, Source> beside) {
    return new OnnxFile(source, beside).read();
  }

  private byte[] read() {
    if (source.size() > (long) MAX_MEBIBYTES << 20) {
      throw tooLarge();
    }
    byte[] bytes = source.bytes(MAX_MEBIBYTES);
    bytesRead = bytes.length;
    bytesHeld = bytes.length;
    UnknownFieldSet model = parse(ByteString.copyFrom(bytes));
    if (!model.hasField(MODEL_GRAPH)) {
      throw damaged();
    }
    for (ByteString each : model.getField(MODEL_FUNCTIONS).getLengthDelimitedList()) {
      UnknownFieldSet function = parse(each);
      functions.add(text(function, FUNCTION_DOMAIN) + "::" + text(function, FUNCTION_NAME));
    }
    // The runtime can take options from the metadata.
    return whole(
            Message.MODEL,
            model.toBuilder().clearField(MODEL_METADATA).clearField(MODEL_TRAINING).build(),
            0)
        .toByteArray();
  }

  private BadInputException damaged() {
    return source.refusal(
        "it is no ONNX model, or it is damaged or cut off; export it again, as torch.onnx.export does");
  }

  private BadInputException tooLarge() {
    return source.refusal(
        "with its weights it is over the limit of "
            + MAX_MEBIBYTES
            + " MiB; check the path, or export a smaller network");
  }

  private UnknownFieldSet parse(ByteString bytes) {
    try {
      return UnknownFieldSet.parseFrom(bytes);
    } catch (InvalidProtocolBufferException e) {
      throw damaged();
    }
  }

  /** The last of several counts, as in every reader of protobuf. */
  private static String text(UnknownFieldSet message, int field) {
    List<ByteString> all = message.getField(field).getLengthDelimitedList();
    return all.isEmpty() ? "" : all.get(all.size() - 1).toStringUtf8();
  }

  private UnknownFieldSet whole(Message kind, UnknownFieldSet message, int depth) {
    if (depth > DEEPEST) {
      throw damaged();
    }
    if (kind == Message.TENSOR) {
      return withWeights(message);
    }
    if (kind == Message.NODE) {
      requireStandard(text(message, NODE_DOMAIN), text(message, NODE_OPERATOR));
    }
    UnknownFieldSet.Builder result = message.toBuilder();
    new TreeMap<>(kind.parts())
        .forEach(
            (number, part) -> {
              UnknownFieldSet.Field.Builder field = UnknownFieldSet.Field.newBuilder();
              for (ByteString each : message.getField(number).getLengthDelimitedList()) {
                field.addLengthDelimited(whole(part, parse(each), depth + 1).toByteString());
              }
              result.addField(number, field.build());
            });
    return result.build();
  }

  /** Some of the runtime's own operators name files, and StringNormalizer loads a locale. */
  private void requireStandard(String domain, String operator) {
    boolean known =
        domain.matches("|ai\\.onnx")
            ? !operator.equals("StringNormalizer")
            : functions.contains(domain + "::" + operator) && !domain.startsWith("com.m");
    if (!known) {
      throw source.refusal(
          "its operator %s is unknown; export it with ONNX's standard operators, and before any optimiser has fused them"
              .formatted(BadInputException.quote(domain + "::" + operator)));
    }
  }

  private UnknownFieldSet withWeights(UnknownFieldSet tensor) {
    UnknownFieldSet.Builder result =
        tensor.toBuilder().clearField(TENSOR_EXTERNAL).clearField(TENSOR_LOCATION);
    if (!tensor.getField(TENSOR_LOCATION).getVarintList().contains(1L)) {
      return result.build();
    }
    Map<String, String> place = new HashMap<>();
    for (ByteString each : tensor.getField(TENSOR_EXTERNAL).getLengthDelimitedList()) {
      place.put(text(parse(each), 1), text(parse(each), 2));
    }
    String name = place.getOrDefault("location", "");
    byte[] file = external.computeIfAbsent(name, this::weights);
    long offset = number(place.getOrDefault("offset", "0"));
    long length = place.containsKey("length") ? number(place.get("length")) : file.length - offset;
    if (length < 0 || offset + length > file.length) {
      throw source.refusal(
          "its external weights "
              + BadInputException.quote(name)
              + " are cut off; copy that file again");
    }
    bytesHeld += length;
    if (bytesHeld > (long) MAX_MEBIBYTES << 20) {
      throw tooLarge();
    }
    return result
        .addField(
            TENSOR_BYTES,
            UnknownFieldSet.Field.newBuilder()
                .addLengthDelimited(ByteString.copyFrom(file, (int) offset, (int) length))
                .build())
        .build();
  }

  private long number(String text) {
    if (!text.matches("\\d{1,15}")) {
      throw damaged();
    }
    return Long.parseLong(text);
  }

  private byte[] weights(String location) {
    String name = location.replaceFirst("^\\./", "");
    if (!name.matches("[^/\\\\\\p{Cntrl}]+") || name.matches("\\.+")) {
      throw source.refusal(
          "it asks for weights from %s, but they are taken only from a file beside it; save it again, with onnx.save(onnx.load(path), new_path)"
              .formatted(BadInputException.quote(location)));
    }
    byte[] bytes;
    try {
      Source file = beside.apply(name);
      bytesRead += file.size();
      bytes = bytesRead > (long) MAX_MEBIBYTES << 20 ? null : file.bytes(MAX_MEBIBYTES);
    } catch (BadInputException e) {
      throw source.refusal("it needs its external weights beside it. " + e.getMessage());
    }
    if (bytes == null) {
      throw tooLarge();
    }
    return bytes;
  }
}
