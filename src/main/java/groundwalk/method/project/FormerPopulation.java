package groundwalk.method.project;

import groundwalk.core.Unpacker;
import groundwalk.method.chain.Chain;
import groundwalk.method.chain.Population;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A population as formats 2 to 5 saved it: one island, with every walker's caches and every
 * ancestor's values.
 */
record FormerPopulation(PopulationHistory history, Island island) {
  static FormerPopulation read(Projection projection, int number, Unpacker in) {
    Population population = Population.restore(projection.motion(), in);
    IntStream.range(0, population.size()).forEach(slot -> population.walker(slot).restore(in));
    GuideChain guide =
        GuideChain.of(Chain.restore(projection.chain().ensemble(), number, in.getBytes()));
    int[] forward = projection.walkedForward();
    List<Genealogy.Generation> generations = new ArrayList<>();
    PopulationHistory history =
        PopulationHistory.restore(
            projection,
            guide,
            in,
            () ->
                IntStream.range(0, in.getInt())
                    .forEach(age -> generations.add(generation(in, population.size(), forward))));
    return new FormerPopulation(
        history,
        new Island(
                population.positions(),
                new Genealogy(population.size(), forward.length, generations))
            .pruned());
  }

  /** An ancestor without descendants has no values. */
  private static Genealogy.Generation generation(Unpacker in, int walkers, int[] forward) {
    int[] parents = new int[walkers];
    double[] values = new double[walkers * forward.length];
    for (int slot = 0; slot < walkers; slot++) {
      parents[slot] = in.getInt();
      double[] all = in.getDoubles();
      for (int column = 0; column < forward.length && all.length > 0; column++) {
        values[slot * forward.length + column] = all[forward[column]];
      }
    }
    return new Genealogy.Generation(IntStream.range(0, walkers).toArray(), parents, values);
  }
}
