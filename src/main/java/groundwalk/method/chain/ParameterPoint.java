package groundwalk.method.chain;

import groundwalk.job.Method;
import groundwalk.physics.model.Model;
import groundwalk.physics.observable.Estimator;
import groundwalk.physics.observable.Observable;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One parameter point of a job: a model, a sampler and their chains.
 *
 * @param burnIn null for auto
 * @param caveats what limits every estimate of this point
 * @param pieces a warning if chains are caught in parts of the support, so that no length will do
 * @param targetError infinite if there is none
 */
public record ParameterPoint(
    Ensemble ensemble,
    @Nullable Double burnIn,
    List<String> caveats,
    @Nullable String pieces,
    double targetError)
    implements Serializable {
  /** Past this many moves the clock, a double, no longer resolves a holding time well. */
  public static final double MAX_MOVES = 1e13;

  public Model model() {
    return ensemble.process().model();
  }

  public boolean inPieces() {
    return pieces != null;
  }

  public int sites() {
    return model().sites();
  }

  public Sampler sampler() {
    return ensemble.process().sampler();
  }

  public List<Observable> observables() {
    return ensemble.measurement().observables();
  }

  public List<Estimator> estimators() {
    return ensemble.measurement().estimators();
  }

  public Method.Pace pace() {
    double unit = ensemble.process().timeUnit();
    return new Method.Pace(
        sampler().isDiscrete(),
        unit,
        sampler().isDiscrete() ? 2 * MAX_MOVES : MAX_MOVES / sites() * unit,
        1e-9 * Math.max(1, sampler().rule.nanoseconds(model())),
        pieces == null,
        targetError,
        0);
  }
}
