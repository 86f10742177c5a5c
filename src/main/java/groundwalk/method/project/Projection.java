package groundwalk.method.project;

import groundwalk.core.BadInputException;
import groundwalk.core.Numbers;
import groundwalk.job.Effort;
import groundwalk.job.Equilibration;
import groundwalk.job.Footprint;
import groundwalk.job.Measured;
import groundwalk.job.Method;
import groundwalk.job.Pilot;
import groundwalk.job.Result;
import groundwalk.job.Simulation;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import groundwalk.method.chain.ParameterPoint;
import groundwalk.method.chain.Population;
import groundwalk.method.convergence.PilotChains;
import groundwalk.physics.dynamics.GuidedDynamics;
import groundwalk.physics.dynamics.Rates;
import groundwalk.physics.observable.Estimator;
import groundwalk.physics.observable.Observable;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Independent populations at one parameter point.
 *
 * @param chain the guide's own chain, with the job's observables
 * @param singlet whether the chain's last observable is the {@link Anisotropy}, which no row shows
 * @param parts the islands of a population, each of which is a task
 * @param burnIn null for auto
 * @param patience as in {@link Pace}
 */
public record Projection(
    Guide guide,
    ParameterPoint chain,
    boolean singlet,
    int walkers,
    int parts,
    @Nullable Double burnIn,
    double patience)
    implements Method {
  /** How much longer the guide's chains get to settle than the populations. */
  static final int PILOT_SPEED = 64;

  /** Beyond this, the running sum of the weights' logs loses precision. */
  private static final double MOST_STEPS = 1e9;

  /**
   * The guide's chain does one part in this many of an island's work, so it adds little to the
   * cost.
   */
  private static final int GUIDE_SHARE = 16;

  /** How much faster than the population's the clock of the guide's chain runs. */
  double guideSpeed() {
    return Numbers.powerOfTwoAtMost(Math.max(1, islandSize() / GUIDE_SHARE));
  }

  int islandSize() {
    return walkers / parts;
  }

  int bins() {
    return chain.ensemble().measurement().bins();
  }

  /** The numbers of the estimators that forward walking serves. */
  int[] walkedForward() {
    List<Estimator> all = chain.estimators();
    return IntStream.range(0, all.size())
        .filter(k -> ForwardWalking.appliesTo(all.get(k)))
        .toArray();
  }

  @Override
  public Label label(int point) {
    return new Label(point, chain.sites(), "projector", guide.model().variant().noise());
  }

  @Override
  public List<String> observables() {
    return chain.observables().stream()
        .limit(chain.observables().size() - (singlet ? 1 : 0))
        .map(Observable::name)
        .toList();
  }

  @Override
  public Pace pace() {
    return new Pace(
        false,
        guide.model().timeUnit(),
        MOST_STEPS * guide.step(),
        guide.cost() * islandSize(),
        !chain.inPieces(),
        chain.targetError(),
        patience);
  }

  @Override
  public double length(Settings settings) {
    double length = settings.positive(Keys.TIME);
    if (length + Objects.requireNonNullElse(burnIn, 0.0) > pace().longest()) {
      throw new BadInputException(
          "time and burn-in exceed %s, the most that these populations can resolve; use more chains instead"
              .formatted(Numbers.round(pace().longest(), 2)));
    }
    return length;
  }

  /** The most that one walker takes between legs: its bits, and its ancestors with their values. */
  double savedBytes() {
    return chain.sites() / 8.0 + 9 + (Lags.LONGEST + 1) * (8 + 8.0 * walkedForward().length);
  }

  /** An island is copied several times on its way, and the walkers of one leg may outlive it. */
  @Override
  public Optional<Footprint> footprint() {
    double each = 2 * guide.walkerBytes() + 6 * savedBytes();
    return Optional.of(
        new Footprint(
            "%d walkers of %s kB each".formatted(islandSize(), Numbers.round(each / 1e3, 2)),
            0,
            islandSize() * each,
            chain.ensemble().chains() * parts));
  }

  @Override
  public double storedBytes() {
    return chain.ensemble().chains()
        * (walkers * savedBytes() + 40.0 * Lags.COUNT * chain.estimators().size() * bins());
  }

  @Override
  public boolean storesSamples() {
    return false;
  }

  @Override
  public Pilot pilot() {
    return new PilotPopulations(this, new PilotChains(chain));
  }

  @Override
  public Simulation start(int number, Equilibration equilibration) {
    return ProjectorRun.start(this, number, equilibration);
  }

  @Override
  public Simulation restore(int number, byte[] state) {
    return ProjectorRun.restore(this, number, state);
  }

  @Override
  public List<Result> estimates(
      int observable, Equilibration equilibration, List<Measured> measured, Effort total) {
    return List.of(
        new ProjectorEstimate(this, equilibration, observable, measured, total).result());
  }

  Population.Motion motion() {
    return new Population.Motion(this::dynamics, guide.energy());
  }

  GuidedDynamics dynamics(byte[] bits) {
    return guide.model().guided(bits, chain.ensemble().process().kernel(), Rates.FIXED_NODE);
  }

  /** Only where {@link #singlet} holds. */
  Observable anisotropy() {
    return chain.observables().get(chain.observables().size() - 1);
  }

  /** What the estimate of one observable reads. */
  List<Observable> needed(int observable) {
    List<Observable> all = chain.observables();
    return singlet ? List.of(all.get(observable), anisotropy()) : List.of(all.get(observable));
  }
}
