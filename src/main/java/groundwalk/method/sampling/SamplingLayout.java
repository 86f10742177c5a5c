package groundwalk.method.sampling;

import groundwalk.core.BadInputException;
import groundwalk.core.Names;
import groundwalk.core.Numbers;
import groundwalk.method.chain.ChainOptions;
import groundwalk.method.chain.Ensemble;
import groundwalk.method.chain.MarkovProcess;
import groundwalk.method.chain.ParameterPoint;
import groundwalk.method.chain.Sampler;
import groundwalk.method.chain.Start;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.model.Model;
import groundwalk.physics.observable.Controls;
import groundwalk.physics.observable.Estimator;
import groundwalk.physics.observable.Measurement;
import groundwalk.physics.observable.Observable;
import groundwalk.physics.observable.SingletControls;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Puts together the parameter points of a run.
 *
 * @param ancilla whether a complex model is sampled as the real system of the paper's Lemma 1
 * @param singletControls whether a singlet's symmetry may serve as a control variate
 * @param samples the bit strings to store for each point
 */
public record SamplingLayout(
    ChainOptions options, boolean ancilla, boolean singletControls, long samples) {
  /** Over all chains, enough bins to pin tau to about 2%. */
  private static final int WANTED_BINS = 1 << 17;

  /** Over all chains and estimators: more would swell the output. */
  private static final int STORED_BINS = 1 << 20;

  /** The bounds for one chain. Fewer than {@link #MANY_CHAINS} need more bins each to give tau. */
  private static final int FEWEST_BINS = 64;

  private static final int FEWEST_BINS_OF_FEW = 512;
  private static final int MOST_BINS = 16384;
  private static final int MANY_CHAINS = 16;

  public Sampling point(
      Model model, Sampler sampler, List<Observable> observables, List<String> caveats) {
    KernelChoice kernel = ancilla ? KernelChoice.ANCILLA : options.kernel();
    MarkovProcess process = options.process(model, sampler, kernel, Names.of(sampler));
    Start start = start(model, sampler);
    double length = Sampling.length(options.settings(), process, samples > 0);
    if (sampler.isDiscrete() && samples > options.chains() * length) {
      throw new BadInputException(
          "samples exceeds chains times steps, so some would repeat; raise --steps");
    }
    Measurement measurement =
        new Measurement(
            observables,
            kernel,
            process.timeUnit(),
            sampler.finestBin(model),
            bins(observables.stream().mapToInt(observable -> observable.parts().size()).sum()),
            options.reducesVariance()
                ? controls(process, Estimator.only(Estimator.class, observables)).orElse(null)
                : null);
    return new Sampling(
        new ParameterPoint(
            new Ensemble(process, start, measurement, options.chains(), length, samples),
            burnIn(sampler, start),
            caveats,
            InputChecks.aboutPieces(model, sampler, start).orElse(null),
            options.targetError()));
  }

  private Start start(Model model, Sampler sampler) {
    Start named = Start.of(options.settings(), model);
    if (sampler != Sampler.EXACT) {
      return named;
    }
    Optional<String> objection = Start.EXACT.objection(model);
    if (objection.isPresent()) {
      throw new BadInputException(
          "sampler exact is impossible at %d sites: %s; use ctmc"
              .formatted(model.sites(), objection.get()));
    }
    return Start.EXACT;
  }

  /** Null if the pilot is to find it. An exact start is in equilibrium already. */
  private @Nullable Double burnIn(Sampler sampler, Start start) {
    Double given = options.burnIn();
    if (sampler == Sampler.EXACT || (given == null && start.equals(Start.EXACT))) {
      return 0.0;
    }
    return given != null && sampler.isDiscrete() ? Double.valueOf(Math.ceil(given)) : given;
  }

  private Optional<Controls> controls(MarkovProcess process, List<Estimator> estimators) {
    if (process.sampler() == Sampler.EXACT) {
      return Optional.empty();
    }
    Model model = process.model();
    Optional<Controls> moves = model.controls(process.kernel(), estimators);
    Optional<Controls> symmetry =
        singletControls && !ancilla
            ? SingletControls.of(model, estimators, moves.orElse(null), process.timeUnit())
            : Optional.empty();
    return symmetry.or(() -> moves.filter(own -> process.sampler() == Sampler.CTMC));
  }

  private int bins(int estimators) {
    double share = Math.min(WANTED_BINS, STORED_BINS / (estimators + 1.0)) / options.chains();
    int fewest = options.chains() < MANY_CHAINS ? FEWEST_BINS_OF_FEW : FEWEST_BINS;
    return (int) Numbers.powerOfTwoAtMost(Math.max(fewest, Math.min(share, MOST_BINS)));
  }
}
