package groundwalk.physics.state;

import ai.onnxruntime.NodeInfo;
import ai.onnxruntime.OnnxJavaType;
import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OnnxValue;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtSession;
import ai.onnxruntime.TensorInfo;
import groundwalk.core.BadInputException;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A network in ONNX Runtime. No other class needs that library. One session serves all threads of a
 * JVM, each of which computes alone, and is freed once no {@link Network} refers to it.
 */
final class OnnxSession {
  private static final Map<String, WeakReference<OnnxSession>> LOADED = new HashMap<>();
  private static final Cleaner CLEANER = Cleaner.create();

  /** The runtime reads a direct buffer in place, and would allocate one for any other. */
  private static final ThreadLocal<ByteBuffer> INPUT =
      ThreadLocal.withInitial(() -> ByteBuffer.allocateDirect(0));

  private static final Set<OnnxJavaType> INPUT_TYPES =
      EnumSet.of(
          OnnxJavaType.FLOAT,
          OnnxJavaType.DOUBLE,
          OnnxJavaType.INT8,
          OnnxJavaType.INT32,
          OnnxJavaType.INT64);

  /** In row-major order. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Output(String name, long[] shape, double[] values) {}

  private final String name;
  private final OrtEnvironment environment;
  private final OrtSession session;
  private final String input;
  private final TensorInfo inputInfo;

  private OnnxSession(String name, byte[] model) throws OrtException {
    this.name = name;
    // Its errors come back as exceptions, and would be printed as well.
    environment = OrtEnvironment.getEnvironment(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL);
    environment.setTelemetry(false);
    try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
      options.setIntraOpNumThreads(1);
      options.setInterOpNumThreads(1);
      options.setSessionLogLevel(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL);
      // The runtime's own format has not been searched for paths.
      options.addConfigEntry("session.load_model_format", "ONNX");
      session = environment.createSession(model, options);
    }
    CLEANER.register(this, freeing(session));
    Map<String, NodeInfo> inputs = session.getInputInfo();
    if (inputs.size() != 1) {
      throw refusal(
          "it has %d inputs; export it with one, the batch of spins".formatted(inputs.size()));
    }
    input = inputs.keySet().iterator().next();
    if (!(inputs.values().iterator().next().getInfo() instanceof TensorInfo info)
        || !INPUT_TYPES.contains(info.type)) {
      throw refusal("its input is of a type that is not read; export it for float32 or float64");
    }
    inputInfo = info;
  }

  /** Takes a hash of the model, which tells whether it is loaded already. */
  static synchronized OnnxSession of(String name, String hash, byte[] model) {
    LOADED.values().removeIf(reference -> reference.get() == null);
    OnnxSession loaded = LOADED.getOrDefault(hash, new WeakReference<>(null)).get();
    if (loaded == null) {
      try {
        loaded = new OnnxSession(name, model);
      } catch (OrtException e) {
        throw new BadInputException(
            "%s: ONNX Runtime cannot load it (%s); export it %s"
                .formatted(
                    name,
                    cause(e),
                    e.getCode() == OrtException.OrtErrorCode.ORT_NOT_IMPLEMENTED
                        ? "in single precision, since the runtime lacks some operators in double, or without that operator"
                        : "with the standard operators of opset 21 or lower"));
      }
      LOADED.put(hash, new WeakReference<>(loaded));
    }
    return loaded;
  }

  private static Runnable freeing(OrtSession session) {
    return () -> {
      try {
        session.close();
      } catch (OrtException e) {
        throw new IllegalStateException(e);
      }
    };
  }

  /** Without the places in the runtime's own source. */
  private static String cause(OrtException e) {
    String text =
        String.valueOf(e.getMessage())
            .replaceFirst("(?s).*? - message: ", "")
            .replaceAll("\\S*\\.(?:cc|h):\\d+ (?:[^(]*\\([^)]*\\))?", "")
            .replaceAll("[\\s\\p{Cntrl}]+", " ")
            .strip();
    return text.length() > 300 ? text.substring(0, 300) + "..." : text;
  }

  private BadInputException refusal(String problem) {
    return new BadInputException(name + ": " + problem);
  }

  /** An extent that the file leaves free is negative. */
  long[] inputShape() {
    return inputInfo.getShape();
  }

  /** Takes the input's entries in row-major order. */
  List<Output> run(long[] shape, float[] entries) {
    try (OnnxTensor tensor =
            OnnxTensor.createTensor(environment, encoded(entries), shape, inputInfo.type);
        OrtSession.Result result = session.run(Map.of(input, tensor))) {
      List<Output> outputs = new ArrayList<>();
      result.forEach(each -> outputs.add(decoded(each.getKey(), each.getValue())));
      return outputs;
    } catch (OrtException e) {
      throw refusal(
          "it fails on an input of shape %s (%s); check that it was exported for this lattice, and that its code allows any batch size if the file does"
              .formatted(Arrays.toString(shape), cause(e)));
    } finally {
      Reference.reachabilityFence(this);
    }
  }

  private ByteBuffer encoded(float[] entries) {
    int bytes = entries.length * inputInfo.type.size;
    if (INPUT.get().capacity() < bytes) {
      INPUT.set(ByteBuffer.allocateDirect(2 * bytes).order(ByteOrder.nativeOrder()));
    }
    ByteBuffer buffer = INPUT.get().clear();
    if (inputInfo.type == OnnxJavaType.FLOAT) {
      buffer.asFloatBuffer().put(entries);
      return buffer.limit(bytes);
    }
    for (float entry : entries) {
      switch (inputInfo.type) {
        case DOUBLE -> buffer.putDouble(entry);
        case INT64 -> buffer.putLong((long) entry);
        case INT32 -> buffer.putInt((int) entry);
        default -> buffer.put((byte) entry);
      }
    }
    return buffer.flip();
  }

  private Output decoded(String output, OnnxValue value) {
    if (!(value instanceof OnnxTensor tensor)
        || (tensor.getInfo().type != OnnxJavaType.FLOAT
            && tensor.getInfo().type != OnnxJavaType.DOUBLE)) {
      throw refusal(
          "its output "
              + BadInputException.quote(output)
              + " is neither float32 nor float64; export log psi as one of those");
    }
    double[] values = new double[(int) tensor.getInfo().getNumElements()];
    if (tensor.getInfo().type == OnnxJavaType.DOUBLE) {
      tensor.getDoubleBuffer().get(values);
    } else {
      FloatBuffer floats = tensor.getFloatBuffer();
      Arrays.setAll(values, floats::get);
    }
    return new Output(output, tensor.getInfo().getShape(), values);
  }
}
