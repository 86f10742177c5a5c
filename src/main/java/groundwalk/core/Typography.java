package groundwalk.core;

/** Undoes what word processors do to text. */
public final class Typography {
  private Typography() {}

  /** With ordinary signs, spaces and quotes, and without invisible marks. */
  public static String plain(String text) {
    StringBuilder plain = new StringBuilder(text.length());
    for (int k = 0; k < text.length(); k++) {
      switch (text.charAt(k)) {
        case '\u2212', '\u2013' -> plain.append('-');
        case '\u00a0', '\u2009', '\u202f' -> plain.append(' ');
        case '\u201c', '\u201d' -> plain.append('"');
        case '\u2018', '\u2019' -> plain.append('\'');
        case '\ufeff', '\u200b', '\u001a' -> {}
        default -> plain.append(text.charAt(k));
      }
    }
    return plain.toString();
  }
}
