package groundwalk.io;

import groundwalk.core.BadInputException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Turns the standard input of HPhi and mVMC into advice. Both take H as the sum of J S.S. */
final class StdFace {
  private static final Pattern ENTRY =
      Pattern.compile("(?m)^[ \\t]*+([\\w']++)[ \\t]*+=([^\\n/]*+)");

  /** Couplings, fields and shapes; the other keys steer the solver. */
  private static final String PHYSICAL = "[jtv][\\d'xyz]*|[uhd]|mu|gamma.*|a\\d.|phase\\d";

  private static final String INTRO = "it is an input of HPhi or mVMC, which is not read; ";

  /** By the keys in lower case. */
  private final Map<String, String> values = new LinkedHashMap<>();

  private final Map<String, String> spellings = new HashMap<>();

  private StdFace(String text) {
    ENTRY
        .matcher(text)
        .results()
        .forEach(
            entry -> {
              String key = entry.group(1).toLowerCase(Locale.ROOT);
              values.put(key, entry.group(2).replaceAll("[\\s\";]", "").toLowerCase(Locale.ROOT));
              spellings.put(key, entry.group(1));
            });
  }

  /** Nothing for any other text. */
  static Optional<String> advice(String text) {
    StdFace file = new StdFace(text);
    String model = file.values.getOrDefault("model", "");
    if (!file.values.containsKey("lattice") || !model.matches("spin.*|.*hubbard.*|kondo.*")) {
      return Optional.empty();
    }
    return Optional.of(
        INTRO
            + (model.startsWith("spin")
                ? file.flags()
                : "its model has fermions, so map it to qubits and give the Pauli strings"));
  }

  private double number(String key, double usual) {
    return values.containsKey(key)
        ? Coefficient.parse(values.get(key)).map(Coefficient::re).orElse(Double.NaN)
        : usual;
  }

  private String flags() {
    String lattice =
        values.getOrDefault("lattice", "").replace("lattice", "").replace("tetragonal", "square");
    boolean chain = lattice.equals("chain");
    double plane = number("jx", number("j", 0));
    double delta = number("jz", number("j", 0)) / plane;
    double second = number("j'", 0) / plane;
    double cells = number("l", Double.NaN) * (chain ? 1 : number("w", Double.NaN));
    double ones =
        (cells * (lattice.equals("kagome") ? 3 : lattice.equals("honeycomb") ? 2 : 1)
                - number("2sz", 0))
            / 2;
    String obstacle =
        values.keySet().stream()
            .filter(key -> key.matches(PHYSICAL) && !key.matches("j['xyz]?") && number(key, 0) != 0)
            .findFirst()
            .orElse(
                number("2s", 1) != 1
                    ? "2s"
                    : !lattice.matches("chain|square|triangular|honeycomb|kagome") || !(cells > 0)
                        ? "lattice"
                        : second != 0 && delta != 1 ? "j'" : "");
    if (!obstacle.isEmpty() || !(plane > 0) || number("jy", number("j", 0)) != plane) {
      return "no built-in model has "
          + (obstacle.isEmpty()
              ? "these couplings"
              : "this " + BadInputException.quote(spellings.getOrDefault(obstacle, "")))
          + ", so give its Pauli strings, or its bonds with --bonds";
    }
    return "give --model heisenberg --lattice "
        + lattice
        + " --cells "
        + (chain ? "" : (int) number("w", 0) + "x")
        + (int) number("l", 0)
        + (second == 0 ? "" : " --j2 " + second)
        + (delta == 1 ? "" : " --delta " + delta)
        + (values.containsKey("2sz")
            ? " --ones " + (int) ones
            : values.getOrDefault("model", "").contains("gc") ? " with each --ones in turn" : "")
        + (plane == 1 ? "" : " and multiply the energies by " + plane);
  }
}
