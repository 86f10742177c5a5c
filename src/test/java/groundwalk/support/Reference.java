package groundwalk.support;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import groundwalk.core.Bits;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;

/** Exact answers, computed independently with NumPy, SciPy, emcee and R's posterior. */
public final class Reference {
  private Reference() {}

  public static Path file(String name) {
    return Path.of("src/test/resources/reference", name);
  }

  public static JsonNode json(String name) {
    try {
      return new ObjectMapper().readTree(file(name).toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static JsonNode haldaneShastry(int sites) {
    return json("haldane-shastry.json").get(sites / 2 - 2);
  }

  /** The closed form of the correlator, written out apart from the product's. */
  public static double zz(int sites, int d) {
    double sum = 0;
    for (int k = 1; k <= sites / 2; k++) {
      sum += Math.sin((2 * k - 1) * Math.PI * d / sites) / (2 * k - 1);
    }
    return 2 * Math.pow(-1, d) / (sites * Math.sin(Math.PI * d / sites)) * sum;
  }

  /** Jumps per unit time over d sites in one direction. */
  public static double hopRate(int sites, int d) {
    double coupling = Math.pow(Math.PI / (sites * Math.sin(Math.PI * d / sites)), 2);
    return d % 2 * sites * coupling * Math.abs(zz(sites, d)) / 4;
  }

  /** The log of |psi| from the paper's formula, not normalised. */
  public static double logAmplitude(byte[] bits) {
    double log = 0;
    for (int i = 0; i < bits.length; i++) {
      for (int j = 0; j < i && bits[i] == 1; j++) {
        log += bits[j] == 1 ? 2 * Math.log(Math.sin(Math.PI * (i - j) / bits.length)) : 0;
      }
    }
    return log;
  }

  /** |psi|^2 by brute force. */
  public static Map<String, Double> distribution(int sites) {
    Map<String, Double> weights = new TreeMap<>();
    for (int index = 0; index < 1 << sites; index++) {
      byte[] bits = Bits.ofIndex(index, sites);
      if (2 * Bits.weight(bits) == sites) {
        weights.put(Bits.format(bits), Math.exp(2 * logAmplitude(bits)));
      }
    }
    return weights;
  }
}
