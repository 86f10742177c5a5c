package groundwalk.core;

/** A mistake of the user's. The message is one line that names the cause and the remedy. */
public final class BadInputException extends IllegalArgumentException {
  public BadInputException(String message) {
    super(message.replaceAll("\\R", " ").replaceAll("\\p{Cc}", "?"));
  }

  /** Quotes the user's text, cut to a length that keeps a message readable. */
  public static String quote(String text) {
    return "'" + (text.length() > 60 ? text.substring(0, 57) + "..." : text) + "'";
  }
}
