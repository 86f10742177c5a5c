package groundwalk.core;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;

/** A user's file. */
public interface Source {
  /** The path as the user gave it. */
  String name();

  long size();

  InputStream open() throws IOException;

  /** The whole file, unless it has more than this many mebibytes. */
  default byte[] bytes(int mostMebibytes) {
    long most = (long) mostMebibytes << 20;
    if (size() <= most) {
      try (InputStream in = open()) {
        byte[] bytes = in.readNBytes((int) most + 1);
        if (bytes.length <= most) {
          return bytes;
        }
      } catch (IOException e) {
        throw unreadable(e);
      }
    }
    throw refusal("it is over the limit of " + mostMebibytes + " MiB; check the path");
  }

  default BadInputException unreadable(IOException cause) {
    return refusal("it cannot be read (" + cause.getMessage() + "); check the path and the file");
  }

  default BadInputException refusal(String problem) {
    return new BadInputException(name() + ": " + problem);
  }

  default BadInputException refusal(int line, String problem) {
    return new BadInputException(name() + " line " + line + ": " + problem);
  }

  static Source of(String name, byte[] bytes) {
    return new Source() {
      @Override
      public String name() {
        return name;
      }

      @Override
      public long size() {
        return bytes.length;
      }

      @Override
      public InputStream open() {
        return new ByteArrayInputStream(bytes);
      }
    };
  }
}
