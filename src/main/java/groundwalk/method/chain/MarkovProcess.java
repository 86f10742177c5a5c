package groundwalk.method.chain;

import groundwalk.core.RandomStream;
import groundwalk.physics.dynamics.Dynamics;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.model.Model;
import java.io.Serializable;

/**
 * A Markov process: everything that fixes a path but the start and the random stream.
 *
 * @param name tells this process's random streams from those of others with the same seed
 */
public record MarkovProcess(
    Model model, Sampler sampler, KernelChoice kernel, long seed, String name)
    implements Serializable {

  public RandomStream stream(String purpose, long number) {
    return RandomStream.stream(seed, name + "/" + purpose + "/" + number);
  }

  Dynamics dynamics(byte[] bits) {
    return sampler.rule.dynamics(model, bits, kernel);
  }

  public double timeUnit() {
    return sampler.rule.timeUnit(model);
  }
}
