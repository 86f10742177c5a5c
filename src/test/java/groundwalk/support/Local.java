package groundwalk.support;

import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.chain.Chain;
import groundwalk.chain.Ensemble;
import groundwalk.diagnose.PilotChains;
import groundwalk.diagnose.Point;
import groundwalk.format.Inputs;
import groundwalk.format.Source;
import groundwalk.job.Job;
import groundwalk.measure.Signal;
import groundwalk.method.Effort;
import groundwalk.method.Goal;
import groundwalk.method.Method;
import groundwalk.method.Pilot;
import groundwalk.method.Recipe;
import groundwalk.method.Search;
import groundwalk.method.Simulation;
import groundwalk.method.Survey;
import groundwalk.method.Verdict;
import groundwalk.sampling.Sampling;
import groundwalk.settings.Settings;
import groundwalk.stats.Estimate;
import groundwalk.stats.Trace;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Runs jobs without Spark. */
public final class Local {
  private static final double MOST_WORK = 1e5;

  private Local() {}

  /** From "key=value key=value". */
  public static Settings settings(String pairs) {
    Map<String, String> byName =
        new LinkedHashMap<>(Map.of("seed", "1", "variance-reduction", "off"));
    for (String pair : pairs.split(" ", -1)) {
      byName.put(pair.substring(0, pair.indexOf('=')), pair.substring(pair.indexOf('=') + 1));
    }
    return Settings.of(byName, Job.KEYS);
  }

  public static Ensemble ensemble(String pairs) {
    return point(pairs).ensemble();
  }

  public static List<Chain> run(Ensemble ensemble, double burnIn) {
    return IntStream.range(0, ensemble.chains())
        .parallel()
        .mapToObj(
            number -> {
              Chain chain = Chain.start(ensemble, number, burnIn);
              assertTrue(chain.advance(ensemble.time(), () -> false));
              return chain;
            })
        .toList();
  }

  public static List<Trace> traces(List<Chain> chains, Signal observable) {
    return chains.stream().map(chain -> chain.trace(observable)).toList();
  }

  public static Estimate estimate(List<Chain> chains, Signal observable) {
    return Estimate.of(traces(chains, observable), 1e-10 * observable.magnitude());
  }

  public static Survey survey(Point point) {
    return survey(new PilotChains(point));
  }

  public static Survey survey(Pilot pilot) {
    Optional<Survey> survey = pilot.shortcut();
    List<Pilot.Leg> legs = new ArrayList<>(Collections.nCopies(pilot.chains(), null));
    for (double length = pilot.firstLength(); survey.isEmpty(); length *= 2) {
      for (int number = 0; number < legs.size(); number++) {
        legs.set(number, pilot.run(number, legs.get(number), length, () -> false));
      }
      survey = pilot.judge(legs, length);
      legs = survey.isEmpty() ? new ArrayList<>(pilot.exchange(legs, length)) : legs;
    }
    return survey.get();
  }

  /** The whole of a run: the pilot, the chains, and the way to the target error if it has one. */
  public static List<Verdict> verdicts(Point point) {
    return verdicts(new Sampling(point), point.ensemble().chains(), point.ensemble().time());
  }

  /** What the first point of a job gave, with the steps of its optimisation. */
  public record Outcome(List<Search.Iteration> steps, List<Verdict> verdicts) {}

  public static Outcome job(Recipe recipe, Settings given, Inputs inputs) {
    Settings settings = recipe.resolve(given, inputs);
    List<Search.Iteration> steps = new ArrayList<>();
    List<Source> found =
        recipe.searches(settings, inputs).stream()
            .map(search -> optimised(search, steps::add))
            .toList();
    Job job = Job.of(recipe, settings, inputs, found);
    Method first = job.points().get(0);
    return new Outcome(steps, verdicts(first, job.chains(), first.length(settings)));
  }

  public static List<Verdict> projected(Settings given, Inputs inputs) {
    return job(Job.PROJECT, given, inputs).verdicts();
  }

  private static List<Verdict> verdicts(Method method, int count, double time) {
    return verdicts(method, survey(method.pilot()), count, time);
  }

  public static List<Verdict> verdicts(Method method, Survey survey, int count, double time) {
    List<Simulation> chains =
        IntStream.range(0, count).mapToObj(number -> method.start(number, survey)).toList();
    for (Goal goal = Goal.of(time); ; ) {
      Effort total = Effort.NONE;
      for (Simulation chain : chains) {
        chain.advance(goal.time(), () -> false);
        total = total.plus(chain.effort());
      }
      List<Verdict> verdicts = new ArrayList<>();
      for (int k = 0; k < method.observables().size(); k++) {
        verdicts.add(method.judge(k, survey, byPart(chains, k), total));
      }
      Goal next = goal.towards(method.pace(), survey, verdicts);
      // As --max-wall-time would, but the same on every machine.
      if (next.equals(goal) || goal.time() * chains.size() > MOST_WORK * method.pace().timeUnit()) {
        return verdicts;
      }
      goal = next;
    }
  }

  private static List<List<Trace>> byPart(List<Simulation> chains, int observable) {
    List<List<Trace>> byChain = chains.stream().map(chain -> chain.traces(observable)).toList();
    return IntStream.range(0, byChain.get(0).size())
        .mapToObj(part -> byChain.stream().map(own -> own.get(part)).toList())
        .toList();
  }

  public static List<Verdict> verdicts(String pairs) {
    return verdicts(point(pairs));
  }

  /** Takes a job's optimisation to its end. */
  public static Source optimised(Search search, Consumer<Search.Iteration> steps) {
    byte[] position = search.start();
    List<byte[]> workers = Collections.nCopies(search.workers(), new byte[0]);
    while (search.result(position).isEmpty()) {
      Search.Harvest harvest = search.sample(position, 0, workers);
      Search.Step step = search.step(position, harvest.sums());
      steps.accept(step.iteration());
      workers = harvest.workers();
      position = step.position();
    }
    return Source.of("state.npz", search.result(position).orElseThrow());
  }

  public static Point point(String pairs) {
    return point(settings(pairs), Local::file);
  }

  public static Point point(Settings settings, Inputs inputs) {
    return ((Sampling)
            Job.of(Job.RUN, Job.RUN.resolve(settings, inputs), inputs, List.of()).points().get(0))
        .point();
  }

  public static Source file(String path) {
    try {
      return Source.of(path, Files.readAllBytes(Path.of(path)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
