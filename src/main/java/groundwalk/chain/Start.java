package groundwalk.chain;

import groundwalk.core.Bits;
import groundwalk.core.Generator;
import groundwalk.core.Names;
import groundwalk.model.Model;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Where chains start: {@code random}, {@code neel} or a bit string with site 0 first. */
public record Start(String text) implements Serializable {
  public static final Start RANDOM = new Start("random");
  public static final Start NEEL = new Start("neel");

  public static Start parse(String text) {
    Start start = new Start(text.strip().toLowerCase(Locale.ROOT).replace('é', 'e'));
    if (!start.equals(RANDOM) && !start.equals(NEEL) && !start.text.matches("[01]+")) {
      throw Names.unknown("start", text, List.of("random", "neel", "a string of 0 and 1"));
    }
    return start;
  }

  /** Why chains of this model cannot start here, if they cannot. */
  public Optional<String> objection(Model model) {
    if (equals(RANDOM)) {
      return Optional.empty();
    }
    byte[] bits = fixed(model.sites());
    return bits.length == model.sites()
        ? model.state().objectionTo(bits)
        : Optional.of("it has " + bits.length + " bits for " + model.sites() + " sites");
  }

  public byte[] draw(Model model, Generator random) {
    return equals(RANDOM) ? model.state().randomStart(random) : fixed(model.sites());
  }

  private byte[] fixed(int sites) {
    return equals(NEEL) ? Bits.neel(sites) : Bits.parse(text);
  }
}
