package groundwalk.method.chain;

import groundwalk.core.Names;
import groundwalk.job.Calculation;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Limits;
import groundwalk.job.keys.Settings;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.model.Model;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a job says of its chains, whichever method runs them. */
public record ChainOptions(
    Settings settings,
    KernelChoice kernel,
    int chains,
    @Nullable Double burnIn,
    double targetError,
    boolean reducesVariance) {
  public static ChainOptions of(Settings settings) {
    return new ChainOptions(
        settings,
        kernel(settings),
        (int) settings.whole(Keys.CHAINS, 1, Calculation.MOST),
        settings.burnIn(),
        Limits.of(settings).targetError(),
        // Stored projections of format 2 have no such key, and their populations no such channels.
        settings.has(Keys.VARIANCE_REDUCTION) && settings.isOn(Keys.VARIANCE_REDUCTION));
  }

  public static KernelChoice kernel(Settings settings) {
    return Names.parse(
        List.of(KernelChoice.AUTO, KernelChoice.SCALAR, KernelChoice.GENERIC),
        "kernel",
        settings.text(Keys.KERNEL));
  }

  /** Takes the name that tells its random streams from those of other methods on this model. */
  public MarkovProcess process(Model model, Sampler sampler, KernelChoice chosen, String method) {
    return new MarkovProcess(
        model,
        sampler,
        chosen,
        settings.seed(),
        model.sites() + "/" + model.variant().name() + "/" + method);
  }
}
