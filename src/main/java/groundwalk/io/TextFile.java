package groundwalk.io;

import groundwalk.core.BadInputException;
import groundwalk.core.Source;
import groundwalk.core.Typography;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;

/** Text as editors save it: UTF-8 or UTF-16, with or without a byte-order mark, any line ending. */
public final class TextFile {
  /** A spreadsheet's #VALUE! is none. */
  private static final Pattern COMMENT = Pattern.compile("(^|\\s)#(?![A-Z/0]+[!?]|N/A).*");

  private TextFile() {}

  /** The text, with \n for every line end and plain signs, quotes and spaces for typeset ones. */
  public static String read(Source source, int mostMebibytes) {
    return Typography.plain(asWritten(source, mostMebibytes));
  }

  public static String asWritten(Source source, int mostMebibytes) {
    String file = source.name();
    byte[] bytes = source.bytes(mostMebibytes);
    Charset charset = charsetOf(bytes);
    CharBuffer text = CharBuffer.allocate(bytes.length);
    boolean failed = charset.newDecoder().decode(ByteBuffer.wrap(bytes), text, true).isError();
    String decoded = text.flip().toString();
    if (failed && charset.equals(StandardCharsets.UTF_8)) {
      // Only comments can differ between code pages; anything else is refused further on.
      decoded = new String(bytes, Charset.forName("windows-1252"));
    } else if (failed) {
      throw new BadInputException(
          file + " starts like UTF-16 text but is none; give a text file, saved as UTF-8");
    }
    if (decoded.indexOf('\0') >= 0) {
      throw new BadInputException(file + " is not a text file; give a text file, saved as UTF-8");
    }
    return decoded.replace("\r\n", "\n").replace('\r', '\n');
  }

  private static Charset charsetOf(byte[] bytes) {
    if (bytes.length < 2) {
      return StandardCharsets.UTF_8;
    }
    if ((bytes[0] == (byte) 0xff && bytes[1] == (byte) 0xfe) || (bytes[0] != 0 && bytes[1] == 0)) {
      return StandardCharsets.UTF_16LE;
    }
    if ((bytes[0] == (byte) 0xfe && bytes[1] == (byte) 0xff) || (bytes[0] == 0 && bytes[1] != 0)) {
      return StandardCharsets.UTF_16BE;
    }
    return StandardCharsets.UTF_8;
  }

  static String withoutComment(String line) {
    return COMMENT.matcher(line).replaceFirst("");
  }
}
