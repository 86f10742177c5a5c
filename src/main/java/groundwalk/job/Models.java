package groundwalk.job;

import groundwalk.core.BadInputException;
import groundwalk.core.Memory;
import groundwalk.model.Model;
import groundwalk.model.haldaneshastry.HaldaneShastry;
import groundwalk.model.haldaneshastry.NoisyRing;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Builds the models that a job names, one for each size. */
public final class Models {
  enum BuiltIn {
    HALDANE_SHASTRY
  }

  private Models() {}

  /** The keys that name a model, the output folder, and these. */
  public static Set<Key> keysAnd(Key... others) {
    Set<Key> keys = EnumSet.of(Key.MODEL, Key.SITES, Key.OUT);
    keys.addAll(List.of(others));
    return Collections.unmodifiableSet(keys);
  }

  /** The models, once for each strength of noise. */
  static List<Model> corrupted(Settings settings) {
    List<Double> strengths =
        settings.list(Key.NOISE).stream()
            .map(text -> settings.nonNegative(Key.NOISE, text))
            .distinct()
            .toList();
    List<Model> clean = of(settings);
    if (strengths.equals(List.of(0.0))) {
      return clean;
    }
    if (!clean.stream()
        .allMatch(
            model -> model instanceof HaldaneShastry && model.sites() <= NoisyRing.MAX_SITES)) {
      throw new BadInputException(
          "noise needs haldane-shastry with at most "
              + NoisyRing.MAX_SITES
              + " sites, as the noisy state is a full vector");
    }
    Memory.require(
        "these noisy states",
        clean.stream()
            .mapToDouble(model -> Math.scalb(24.0 * strengths.size(), model.sites()))
            .sum());
    List<Model> models = new ArrayList<>();
    for (Model model : clean) {
      for (double noise : strengths) {
        models.add(
            noise == 0 ? model : new NoisyRing((HaldaneShastry) model, noise, Job.seed(settings)));
      }
    }
    return models;
  }

  public static List<Model> of(Settings settings) {
    settings.choice(Key.MODEL, BuiltIn.class);
    return settings.sizes(Key.SITES).stream().<Model>map(HaldaneShastry::new).toList();
  }
}
