package groundwalk.job;

import groundwalk.job.keys.Key;
import groundwalk.job.keys.KeyList;
import java.util.List;
import java.util.Optional;

/**
 * The calculations that a stored run may name. The application supplies them, so the engine knows
 * none.
 */
public record Catalogue(List<Calculation> calculations) {
  /** Those of them all. */
  public List<Key> keys() {
    return new KeyList().with(calculations.stream().flatMap(each -> each.keys().stream()).toList());
  }

  public Optional<Calculation> named(String command) {
    return calculations.stream().filter(each -> each.command().equals(command)).findAny();
  }
}
