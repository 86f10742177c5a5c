package groundwalk.sampling;

import groundwalk.chain.Chain;
import groundwalk.chain.Ensemble;
import groundwalk.core.BadInputException;
import groundwalk.core.Names;
import groundwalk.core.Numbers;
import groundwalk.diagnose.Examination;
import groundwalk.diagnose.PilotChains;
import groundwalk.diagnose.Point;
import groundwalk.measure.Observable;
import groundwalk.method.Effort;
import groundwalk.method.Method;
import groundwalk.method.Pilot;
import groundwalk.method.Simulation;
import groundwalk.method.Survey;
import groundwalk.method.Verdict;
import groundwalk.settings.Settings;
import groundwalk.stats.Trace;
import java.util.List;
import java.util.Objects;

/** Independent chains at one parameter point. */
public record Sampling(Point point) implements Method {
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
    double length = SamplingJob.length(settings, point.ensemble().process());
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
  public Simulation start(int number, Survey survey) {
    return Chain.start(
        point.ensemble().startingAmong(survey.starts(), number), number, survey.burnIn());
  }

  @Override
  public Simulation restore(int number, byte[] state) {
    return Chain.restore(point.ensemble(), number, state);
  }

  @Override
  public Verdict judge(int observable, Survey survey, List<List<Trace>> traces, Effort total) {
    return new Examination(point, survey, observable, traces, total.jumps()).bounded();
  }
}
