package groundwalk.method.chain;

import groundwalk.core.DisjointSets;
import groundwalk.core.Numbers;
import groundwalk.core.RandomStream;
import groundwalk.physics.dynamics.DiscreteDynamics;
import groundwalk.physics.dynamics.Dynamics;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.model.Model;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.operator.PauliString;
import groundwalk.physics.operator.PauliSum;
import groundwalk.physics.state.Walker;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Metropolis on a random bond of the lattice, or else pair of consecutive sites. Where the number
 * of ones can change, exchanges alone would miss most states, so it also flips equal neighbours,
 * and in half its steps a single site.
 */
final class LocalMetropolis extends DiscreteDynamics {
  private final byte[] bits;
  private final boolean exchangesOnly;

  /** The two sites of each bond in turn; none for consecutive sites. */
  private final int[] bonds;

  LocalMetropolis(Walker walker, boolean exchangesOnly, int[] bonds) {
    super(walker);
    this.bonds = bonds;
    this.exchangesOnly = exchangesOnly;
    bits = walker.bits();
  }

  @Override
  public double plan(RandomStream random, Flips next) {
    for (int steps = 1; steps <= MOST_STEPS; steps++) {
      int site;
      int neighbour;
      if (bonds.length == 0) {
        site = random.below(bits.length);
        neighbour = site + 1 == bits.length ? 0 : site + 1;
      } else {
        int end = random.below(bonds.length);
        site = bonds[end];
        neighbour = bonds[end ^ 1];
      }
      if (!exchangesOnly && (site == neighbour || random.below(2) == 0)) {
        next.clear();
        next.add(site);
      } else if (!exchangesOnly || bits[site] != bits[neighbour]) {
        next.setPair(site, neighbour);
      } else {
        continue;
      }
      if (random.uniform() < odds(next)) {
        return steps;
      }
    }
    return stay(next);
  }

  record Rule() implements SamplingRule {
    @Override
    public Dynamics dynamics(Model model, byte[] bits, KernelChoice kernel) {
      int[] bonds =
          model.lattice().stream()
              .filter(Rule::isConnected)
              .flatMap(lattice -> lattice.bonds().stream())
              .flatMapToInt(bond -> IntStream.of(bond.from(), bond.to()))
              .toArray();
      return new LocalMetropolis(model.state().walker(bits), model.ones().isPresent(), bonds);
    }

    @Override
    public double timeUnit(Model model) {
      return Numbers.powerOfTwoAtMost(4 * model.sites());
    }

    @Override
    public double nanoseconds(Model model) {
      return model.state().isBatched() ? model.nanoseconds(false) : 30 + model.sites() / 20.0;
    }

    @Override
    public Optional<Operator> doubtfulMoves(Model model) {
      return model.ones().isPresent() ? Optional.empty() : Optional.of(localMoves(model.sites()));
    }

    /** Exchanges on separate pieces would miss most states. */
    private static boolean isConnected(Lattice lattice) {
      DisjointSets pieces = new DisjointSets(lattice.sites());
      lattice.bonds().forEach(bond -> pieces.join(bond.from(), bond.to()));
      return IntStream.range(0, lattice.sites())
          .allMatch(site -> pieces.root(site) == pieces.root(0));
    }

    private static Operator localMoves(int sites) {
      Map<PauliString, Double> terms = new LinkedHashMap<>();
      for (int site = 0; site < sites; site++) {
        terms.put(PauliString.of('X', site), 1.0);
        terms.put(
            PauliString.of('X', IntStream.of(site, (site + 1) % sites).distinct().toArray()), 1.0);
      }
      return new PauliSum(terms);
    }
  }
}
