package groundwalk.job;

import java.io.Serializable;
import java.util.Locale;
import java.util.Optional;

/** Why an estimate cannot be trusted and what to change, in plain words. */
public record Warning(Kind kind, String text) implements Serializable {
  public enum Kind {
    /** The number is right for the given state, which may not be the one that was meant. */
    ABOUT_THE_STATE,
    /** The chains have not seen enough of the state. */
    UNCONVERGED,
    /** The same, and no length of run would change that. */
    STUCK,
    /** The number may be wrong for a reason that these chains cannot measure. */
    SUSPECT,
    /** It contradicts a known answer. No decision may rest on this. */
    AGAINST_EXACT
  }

  /** With figures in the place of the text's format specifiers. */
  @SuppressWarnings("AnnotateFormatMethod") // The annotation's library is not a dependency.
  public static Warning of(Kind kind, String text, Object... figures) {
    return new Warning(kind, String.format(Locale.ROOT, text, figures));
  }

  /** The outcome of a check: a warning if it has failed, and else nothing. */
  public static Optional<Warning> when(boolean failed, Kind kind, String text, Object... figures) {
    return failed ? Optional.of(of(kind, text, figures)) : Optional.empty();
  }

  /** Whether it says that the number may be wrong. */
  public boolean doubts() {
    return kind != Kind.ABOUT_THE_STATE;
  }
}
