package groundwalk.io;

import groundwalk.core.Source;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;

/** The arrays in a state's file, whose kind is told by its content and not by its name. */
public final class StateFile {
  public static final int MAX_PARAMETER_MEBIBYTES = 256;
  public static final int MAX_PARAMETERS = 1 << 24;
  public static final int MAX_VECTOR_SITES = 30;

  /** The name given to a file's vector, unless its own says that it holds logs. */
  public static final String VECTOR = "";

  private StateFile() {}

  public static Map<String, Tensor> read(Source source) {
    return Foreign.explained(
        source,
        () -> {
          try (InputStream in = new BufferedInputStream(source.open())) {
            in.mark(8);
            byte[] start = in.readNBytes(8);
            in.reset();
            int first = start.length < 2 ? 0 : start[0] & 0xff;
            if (NumpyFile.hasMagic(start)) {
              Tensor tensor =
                  NumpyFile.read(source, in, source.size(), 1 << MAX_VECTOR_SITES, false);
              if (tensor == null) {
                throw source.refusal(
                    "it holds pickled objects or text, which are never loaded; save a numeric array, as in numpy.asarray(x, dtype=complex)");
              }
              return Map.of(VECTOR, tensor);
            }
            if (first == 'P' && start[1] == 'K') {
              return withoutScalars(
                  NumpyFile.readArchive(
                      source, source.bytes(MAX_PARAMETER_MEBIBYTES), MAX_PARAMETERS));
            }
            if (((first > 0x80 && first <= 0x8f) || first == 0xde) && start[1] != 'H') {
              return FlaxFile.read(source, source.bytes(MAX_PARAMETER_MEBIBYTES), MAX_PARAMETERS);
            }
            return Map.of(VECTOR, VectorText.read(source));
          } catch (IOException e) {
            throw source.unreadable(e);
          }
        });
  }

  public static boolean holdsLogs(String name) {
    return name.matches("(?i)(.*[/.])?log_?(state|psi|wf|wave\\w*|amp\\w*)");
  }

  /** One vector among scalars is the state, unless it is named like a parameter. */
  private static Map<String, Tensor> withoutScalars(Map<String, Tensor> arrays) {
    List<Map.Entry<String, Tensor>> vectors =
        arrays.entrySet().stream().filter(array -> array.getValue().values().length() > 1).toList();
    if (vectors.size() != 1
        || arrays.keySet().stream().anyMatch(name -> name.matches(".*(kernel|bias)"))) {
      return arrays;
    }
    String name = vectors.get(0).getKey();
    return Map.of(
        holdsLogs(name) || name.contains("params/") ? name : VECTOR, vectors.get(0).getValue());
  }
}
