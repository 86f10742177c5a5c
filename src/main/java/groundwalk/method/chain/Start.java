package groundwalk.method.chain;

import groundwalk.core.BadInputException;
import groundwalk.core.Bits;
import groundwalk.core.Names;
import groundwalk.core.RandomStream;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import groundwalk.physics.model.Model;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Where chains start: {@code random}, {@code neel}, {@code exact} or a bit string. */
public record Start(String text) implements Serializable {
  public static final Start RANDOM = new Start("random");
  public static final Start NEEL = new Start("neel");
  public static final Start EXACT = new Start("exact");

  public static Start parse(String text) {
    Start start = new Start(text.strip().toLowerCase(Locale.ROOT).replace('é', 'e'));
    if (!List.of(RANDOM, NEEL, EXACT).contains(start) && !start.text.matches("[01]+")) {
      throw Names.unknown("start", text, List.of("random", "neel", "exact", "a string of 0 and 1"));
    }
    return start;
  }

  public static Start of(Settings settings, Model model) {
    Start start = parse(settings.text(Keys.START));
    Optional<String> objection = start.objection(model);
    if (objection.isPresent()) {
      throw new BadInputException(
          "start %s is impossible: %s; correct it or use --start random"
              .formatted(BadInputException.quote(start.text()), objection.get()));
    }
    return start;
  }

  /** Why chains of this model cannot start here, if they cannot. */
  public Optional<String> objection(Model model) {
    if (equals(RANDOM)) {
      return Optional.empty();
    }
    if (equals(EXACT)) {
      return model.state().exactSampler().isPresent()
          ? Optional.empty()
          : Optional.of("there is no exact sampler for this state and size");
    }
    byte[] bits = fixed(model.sites());
    return bits.length == model.sites()
        ? model.state().objectionTo(bits)
        : Optional.of("it has " + bits.length + " bits for " + model.sites() + " sites");
  }

  public byte[] draw(Model model, RandomStream random) {
    if (equals(EXACT)) {
      return model.state().exactSampler().orElseThrow().apply(random);
    }
    return equals(RANDOM) ? model.state().randomStart(random) : fixed(model.sites());
  }

  private byte[] fixed(int sites) {
    return equals(NEEL) ? Bits.neel(sites) : Bits.parse(text);
  }
}
