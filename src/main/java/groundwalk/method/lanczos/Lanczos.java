package groundwalk.method.lanczos;

import groundwalk.core.BadInputException;
import groundwalk.core.Numbers;
import groundwalk.job.Effort;
import groundwalk.job.Equilibration;
import groundwalk.job.Measured;
import groundwalk.job.Method;
import groundwalk.job.Pilot;
import groundwalk.job.Result;
import groundwalk.job.Simulation;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import groundwalk.method.chain.ParameterPoint;
import groundwalk.method.convergence.PilotChains;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.model.Model;
import groundwalk.physics.observable.Estimator;
import groundwalk.physics.observable.Observable;
import java.util.List;
import java.util.Objects;

/**
 * Independent Lanczos chains at one parameter point.
 *
 * @param guide the chains of |psi|^2 that serve as the pilot, with the job's observables
 * @param order of the highest Krylov vector that new chains follow
 * @param tuning the sweeps in which they tune their weight before the burn-in
 * @param wideStride the mean number of proposals between two evaluations of the vector beyond the
 *     last
 * @param cost very roughly, the CPU seconds of a sweep
 * @param patience as in {@link Pace}
 */
public record Lanczos(
    Model model,
    ParameterPoint guide,
    int steps,
    int order,
    int tuning,
    int wideStride,
    double cost,
    double patience)
    implements Method {
  /**
   * The most series that one observable reports beside its own, which is the number for three
   * steps.
   */
  private static final int SHARED_SERIES = 36;

  @Override
  public Label label(int point) {
    return new Label(point, model.sites(), "lanczos", model.variant().noise());
  }

  @Override
  public List<String> observables() {
    return guide.observables().stream().map(Observable::name).toList();
  }

  @Override
  public Pace pace() {
    return new Pace(
        false,
        1,
        ParameterPoint.MAX_MOVES / model.sites(),
        cost,
        !guide.inPieces(),
        guide.targetError(),
        patience);
  }

  @Override
  public double length(Settings settings) {
    double length = settings.positive(Keys.TIME);
    if (length + Objects.requireNonNullElse(guide.burnIn(), 0.0) > pace().longest()) {
      throw new BadInputException(
          "time and burn-in exceed %s sweeps, which is the limit; use more chains instead"
              .formatted(Numbers.round(pace().longest(), 2)));
    }
    return length;
  }

  @Override
  public double storedBytes() {
    return 8.0
        * guide.ensemble().chains()
        * guide.ensemble().measurement().bins()
        * (SHARED_SERIES * guide.observables().size()
            + Products.entries(steps + 1) * guide.estimators().size());
  }

  @Override
  public boolean storesSamples() {
    return false;
  }

  @Override
  public double warmUp() {
    return tuning;
  }

  @Override
  public Pilot pilot() {
    return new PilotChains(guide);
  }

  @Override
  public Simulation start(int number, Equilibration equilibration) {
    return LanczosRun.start(this, number, equilibration);
  }

  @Override
  public Simulation restore(int number, byte[] state) {
    return LanczosRun.restore(this, state);
  }

  @Override
  public List<Result> estimates(
      int observable, Equilibration equilibration, List<Measured> measured, Effort total) {
    return new LanczosEstimate(this, equilibration, observable, measured, total).results();
  }

  KernelChoice kernel() {
    return guide.ensemble().process().kernel();
  }

  List<Estimator> diagonalEstimators() {
    return guide.estimators().stream().filter(estimator -> !estimator.isEnergy()).toList();
  }
}
