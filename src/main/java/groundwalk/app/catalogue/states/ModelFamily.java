package groundwalk.app.catalogue.states;

import groundwalk.core.Inputs;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.Settings;
import groundwalk.physics.model.Model;
import java.util.List;
import java.util.function.BiFunction;

/**
 * A kind of model that a job can name.
 *
 * @param keys those that it takes beside {@link Keys#OF_MODELS}
 * @param runKeys those that only commands with chains take
 * @param builder makes a model for each size of a sweep, in rising order, if they bring their own
 *     state
 * @param hamiltonians makes their Hamiltonians alone, if they take a state
 */
public record ModelFamily(
    String name,
    List<Key> keys,
    List<Key> runKeys,
    BiFunction<Settings, Inputs, List<Model>> builder,
    BiFunction<Settings, Inputs, List<GivenHamiltonian>> hamiltonians) {

  /** For models that bring their own state. */
  public ModelFamily(
      String name,
      List<Key> keys,
      List<Key> runKeys,
      BiFunction<Settings, Inputs, List<Model>> builder) {
    this(name, keys, runKeys, builder, (settings, inputs) -> List.of());
  }

  @Override
  public String toString() {
    return name;
  }
}
