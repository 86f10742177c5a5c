package groundwalk.spark.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import groundwalk.core.Inputs;
import groundwalk.core.Json;
import groundwalk.core.Source;
import java.io.IOException;
import java.io.InputStream;
import java.security.DigestInputStream;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.commons.codec.digest.DigestUtils;

/** Copies of a job's input files inside its folder, so that the folder alone can resume it. */
final class StoredInputs implements Inputs {
  static final String FOLDER = "inputs";

  private final Inputs origin;
  private final Map<String, Source> opened = new LinkedHashMap<>();

  /** Notes which files a job opens. */
  StoredInputs(Inputs origin) {
    this.origin = origin;
  }

  @Override
  public Source open(String path) {
    return opened.computeIfAbsent(path, origin::open);
  }

  @Override
  public Source beside(String path, String name) {
    return opened.computeIfAbsent(Inputs.sibling(path, name), key -> origin.beside(path, name));
  }

  @Override
  public Source consult(String path) {
    return origin.consult(path);
  }

  @Override
  public boolean isFolder(String path) {
    return origin.isFolder(path);
  }

  /** Returns the manifest's entry: each path, with its copy and its hash. */
  ObjectNode copyInto(Location run) {
    ObjectNode entries = Json.object();
    for (Source source : opened.values()) {
      String name =
          (entries.size() + 1)
              + "-"
              + source.name().replaceAll(".*/", "").replaceAll("[^\\w.-]", "_");
      try (DigestInputStream in =
          new DigestInputStream(source.open(), DigestUtils.getSha256Digest())) {
        run.child(FOLDER).write(name, in);
        entries
            .putObject(source.name())
            .put("copy", name)
            .put("sha256", HexFormat.of().formatHex(in.getMessageDigest().digest()));
      } catch (IOException e) {
        throw source.unreadable(e);
      }
    }
    return entries;
  }

  /** The copies in place of the originals. */
  static Inputs of(Location run, JsonNode entries) {
    return path -> {
      Source copy =
          run.child(FOLDER).child(entries.path(path).path("copy").asText("missing")).source();
      requireUnchanged(copy, entries.path(path));
      return copy;
    };
  }

  static void requireUnchanged(Source source, JsonNode entry) {
    try (InputStream in = source.open()) {
      if (!DigestUtils.sha256Hex(in).equals(entry.path("sha256").asText())) {
        throw source.refusal(
            "it differs from the file that the stored run used; restore it, or start a new run in another folder");
      }
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }
}
