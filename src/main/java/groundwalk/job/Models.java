package groundwalk.job;

import groundwalk.model.Model;
import groundwalk.model.haldaneshastry.HaldaneShastry;
import java.util.List;

/** Builds the models that a job names, one for each size. */
public final class Models {
  enum BuiltIn {
    HALDANE_SHASTRY
  }

  private Models() {}

  public static List<Model> of(Settings settings) {
    settings.choice(Key.MODEL, BuiltIn.class);
    return settings.sizes(Key.SITES).stream().<Model>map(HaldaneShastry::new).toList();
  }
}
