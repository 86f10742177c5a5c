package groundwalk.method.project;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import groundwalk.app.cli.Cli;
import groundwalk.app.command.Calculations;
import groundwalk.core.Packer;
import groundwalk.core.RandomStream;
import groundwalk.core.Unpacker;
import groundwalk.job.Equilibration;
import groundwalk.job.Method;
import groundwalk.job.Result;
import groundwalk.job.Simulation;
import groundwalk.statistics.SystematicResampling;
import groundwalk.support.Local;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IslandsTest {
  private static final String SQUARE =
      "project --model heisenberg --lattice square --cells 4x4 --j2 0.5 --iterations 10 --batch 200 --seed 1 --json --observables energy,zz:1x1";

  @Test
  void everySurplusFillsAVacancy() {
    RandomStream random = RandomStream.stream(1, "exchange");
    for (int trial = 0; trial < 200; trial++) {
      int size = 1 + random.below(9);
      double[] weights =
          DoubleStream.generate(() -> Math.exp(2 * random.gaussian()))
              .limit(1 + random.below(7))
              .toArray();
      int[] offspring =
          SystematicResampling.copies(weights, size * weights.length, random.uniform());
      IslandExchange exchange = new IslandExchange(offspring, size);
      int[] held = IntStream.range(0, weights.length).map(exchange::kept).toArray();
      for (int island = 0; island < weights.length; island++) {
        Map<Integer, Integer> departures = exchange.departures(island);
        departures.forEach((other, count) -> held[other] += count);
        assertEquals(
            Math.max(0, offspring[island] - size),
            departures.values().stream().mapToInt(count -> count).sum());
      }
      assertArrayEquals(IntStream.range(0, held.length).map(island -> size).toArray(), held);
    }
  }

  /** Beside the genealogy, each walker carries the plain list of its own past values. */
  @Test
  void walkersTakeTheirAncestorsWithThem() {
    RandomStream random = RandomStream.stream(1, "genealogy");
    int walkers = 12;
    Genealogy genealogy = new Genealogy(walkers, 1, List.of());
    List<List<Double>> pasts = Collections.nCopies(walkers, List.of());
    for (int snapshot = 0; snapshot < 80; snapshot++) {
      double[] values = DoubleStream.generate(random::uniform).limit(walkers).toArray();
      double[][] means = genealogy.add(0, values, (lag, id, descendants) -> {});
      List<List<Double>> longer = new ArrayList<>();
      pasts.forEach(
          past ->
              longer.add(Stream.concat(Stream.of(values[longer.size()]), past.stream()).toList()));
      for (int lag = 0; lag < Lags.COUNT && Lags.snapshots(lag) <= snapshot; lag++) {
        int age = Lags.snapshots(lag);
        assertEquals(
            longer.stream().mapToDouble(past -> past.get(age)).sum() / walkers,
            means[lag][0],
            1e-12);
      }
      int[] slots =
          IntStream.range(0, walkers)
              .map(slot -> random.below(8) == 0 ? random.below(walkers) : slot)
              .toArray();
      int kept = random.below(walkers);
      Genealogy sent =
          Genealogy.restore(
              new Unpacker(
                  Packer.of(genealogy.select(Arrays.copyOfRange(slots, kept, walkers))::save)));
      genealogy = genealogy.select(Arrays.copyOf(slots, kept)).join(sent);
      pasts = Arrays.stream(slots).mapToObj(longer::get).toList();
    }
  }

  private static Snapshot snapshot(double first, double second, double value) {
    return new Snapshot(
        new double[] {Math.log(first), Math.log(second)},
        new double[] {value, value},
        new double[] {1, 1},
        new double[] {value},
        new TreeMap<>(Map.of(7, 0.5)),
        1,
        1);
  }

  /** The products of the weights are 1 and 3 after one step, and 2 and 18 after two. */
  @Test
  void islandsCountByTheProductsOfTheirWeights() {
    IslandWeights weights = new IslandWeights(2);
    Snapshot whole = weights.merge(List.of(snapshot(1, 2, 10), snapshot(3, 6, 20)));
    assertArrayEquals(new double[] {Math.log(2), Math.log(5)}, whole.logWeights(), 1e-12);
    assertArrayEquals(new double[] {17.5, 19}, whole.energies(), 1e-12);
    assertArrayEquals(new double[] {1.25, 1.64}, whole.unevenness(), 1e-12);
    assertEquals(19, whole.means()[0], 1e-12);
    assertEquals(0.5, whole.families().get(7), 1e-12);
    assertArrayEquals(
        new int[] {4, 36}, weights.exchange(40, RandomStream.stream(1, "exchange")).offspring());
  }

  @Test
  @Tag("system")
  void sparksTasksGiveTheDigitsOfOneThreadHoweverTheRunIsCut(@TempDir Path scratch) {
    String job = SQUARE + " --walkers 47 --population-tasks 3 --chains 2 --burn-in 8 --out";
    Cli.run(job, scratch, "--time 3.3").rows();
    List<JsonNode> rows = Cli.run("resume --time 9 --json", scratch).rows();
    List<Result> here =
        Local.projected(
            Local.settings(
                "model=heisenberg lattice=square cells=4x4 j2=0.5 observables=energy,zz:1x1 walkers=48 population-tasks=3 chains=2 burn-in=8 time=9 state="
                    + scratch.resolve("state.npz")),
            Local::file);
    assertEquals(
        here.stream().map(result -> List.of(result.mean(), result.error(), 48.0)).toList(),
        rows.stream()
            .map(
                row ->
                    Stream.of("mean", "error", "walkers")
                        .map(column -> row.get(column).asDouble())
                        .toList())
            .toList());
  }

  /** Its walkers' matrices would take 27 kB each. */
  @Test
  void aWalkerIsSavedAsItsBitsAndAncestors() {
    Method method =
        Calculations.PROJECT
            .begin(
                Local.settings("model=heisenberg lattice=square cells=6x6 j2=0.5 walkers=256"),
                Local::file)
            .points(List.of())
            .get(0);
    Simulation population = method.start(0, Equilibration.trusting(1));
    population.advance(1, () -> false);
    assertTrue(population.save().length < 256 * 500, population.save().length + " bytes");
  }
}
