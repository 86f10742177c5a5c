package groundwalk.method.sampling;

import groundwalk.core.BadInputException;
import groundwalk.core.Names;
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
import groundwalk.method.chain.Chain;
import groundwalk.method.chain.Ensemble;
import groundwalk.method.chain.MarkovProcess;
import groundwalk.method.chain.ParameterPoint;
import groundwalk.method.convergence.PilotChains;
import groundwalk.physics.observable.Observable;
import groundwalk.statistics.Trace;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Independent chains at one parameter point. */
public record Sampling(ParameterPoint point) implements Method {
  /** The default time on the way to a target error. */
  public static final int FIRST_LOOK = 100;

  /**
   * In time units: a longer first look could take hours where the Hamiltonian is in large units.
   */
  private static final int LONGEST_FIRST_LOOK = 1024;

  @Override
  public Label label(int index) {
    return new Label(
        index, point.sites(), Names.of(point.sampler()), point.model().variant().noise());
  }

  @Override
  public List<String> observables() {
    return point.observables().stream().map(Observable::name).toList();
  }

  @Override
  public Pace pace() {
    return point.pace();
  }

  @Override
  public double length(Settings settings) {
    double length = length(settings, point.ensemble().process(), storesSamples());
    if (length + Objects.requireNonNullElse(point.burnIn(), 0.0) > pace().longest()) {
      throw new BadInputException(
          "time and burn-in exceed %s, the most that a chain of %d sites can resolve; use more chains instead"
              .formatted(Numbers.round(pace().longest(), 2), point.sites()));
    }
    return length;
  }

  @Override
  public double storedBytes() {
    Ensemble ensemble = point.ensemble();
    double perChain =
        point.sites()
            + (double)
                    point.observables().stream()
                        .mapToInt(observable -> observable.parts().size())
                        .sum()
                * ensemble.measurement().bins();
    return 8 * perChain * ensemble.chains() + ensemble.samples() * (16.0 + point.sites());
  }

  @Override
  public boolean storesSamples() {
    return point.ensemble().samples() > 0;
  }

  @Override
  public Pilot pilot() {
    return new PilotChains(point);
  }

  @Override
  public Simulation start(int number, Equilibration equilibration) {
    return Chain.start(
        point.ensemble().startingAmong(equilibration.starts(), number),
        number,
        equilibration.burnIn());
  }

  @Override
  public Simulation restore(int number, byte[] state) {
    return Chain.restore(point.ensemble(), number, state);
  }

  @Override
  public List<Result> estimates(
      int observable, Equilibration equilibration, List<Measured> measured, Effort total) {
    List<List<Trace>> parts =
        IntStream.range(0, point.observables().get(observable).parts().size())
            .mapToObj(part -> Measured.traces(measured, Chain.series(part)))
            .toList();
    return List.of(ChainEstimate.ofChains(point, equilibration, observable, parts, total.jumps()));
  }

  /**
   * The length that the settings ask for. A first look shrinks for a Hamiltonian in large units.
   */
  public static double length(Settings settings, MarkovProcess process, boolean samples) {
    if (process.sampler().isDiscrete()) {
      return (double) settings.whole(Keys.STEPS, 1, (long) ParameterPoint.MAX_MOVES);
    }
    double time = settings.positive(Keys.TIME);
    return settings.has(Keys.TARGET_ERROR) && time == FIRST_LOOK && !samples
        ? Math.min(time, LONGEST_FIRST_LOOK * process.timeUnit())
        : time;
  }
}
