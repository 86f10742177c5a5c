package groundwalk.app.catalogue;

import groundwalk.app.catalogue.states.ModelFamily;
import groundwalk.core.BadInputException;
import groundwalk.core.Memory;
import groundwalk.job.keys.FormerRule;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import groundwalk.physics.haldaneshastry.HaldaneShastry;
import groundwalk.physics.haldaneshastry.NoisyRing;
import groundwalk.physics.model.Model;
import java.util.List;

/** The ring's keys: one model for each size and each strength of noise. */
public final class RingFamily {
  public static final Key NOISE =
      new Key(
          "noise",
          "KAPPA",
          "0",
          "Corrupt the state with noise of these strengths, at up to 24 sites.");

  public static final ModelFamily FAMILY =
      new ModelFamily(
          "haldane-shastry", List.of(), List.of(NOISE), (settings, inputs) -> build(settings));

  private RingFamily() {}

  private static List<Model> build(Settings settings) {
    List<Double> strengths =
        settings.list(NOISE).stream()
            .map(text -> settings.nonNegative(NOISE, text))
            .distinct()
            .toList();
    List<HaldaneShastry> rings =
        settings.sizes(Keys.SITES).stream()
            .map(sites -> new HaldaneShastry(sites, FormerRule.WINDOWED_RINGS.holdsFor(settings)))
            .toList();
    if (!strengths.equals(List.of(0.0))) {
      if (rings.get(rings.size() - 1).sites() > NoisyRing.MAX_SITES) {
        throw new BadInputException(
            "noise needs at most "
                + NoisyRing.MAX_SITES
                + " sites, as the noisy state is a full vector");
      }
      Memory.require(
          "these noisy states",
          rings.stream()
              .mapToDouble(ring -> Math.scalb(24.0 * strengths.size(), ring.sites()))
              .sum());
    }
    return rings.stream()
        .<Model>flatMap(
            ring ->
                strengths.stream()
                    .map(noise -> noise == 0 ? ring : new NoisyRing(ring, noise, settings.seed())))
        .toList();
  }
}
