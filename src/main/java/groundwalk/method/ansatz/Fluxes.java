package groundwalk.method.ansatz;

import groundwalk.core.Bits;
import groundwalk.core.Eigenpair;
import groundwalk.core.RandomStream;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.lattice.Supercell;
import groundwalk.physics.operator.Bonds;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;

/**
 * Finds mean-field states of fermions that hop on the bonds of H. The sizes of the hops are given,
 * and their signs, which repeat every two cells, are chosen to lower the energy of the half-filled
 * band. That gives the flux pi on squares (Lieb 1994). Sizes that were free as well would always
 * end in isolated dimers (Rokhsar 1990), which project poorly.
 */
final class Fluxes {
  /** The descents from random signs, beside that from equal ones. */
  private static final int DESCENTS = 12;

  /**
   * The spectra to compute, times the cube of the sites: a few seconds. But one descent is always
   * made on a small cell.
   */
  private static final double WORK = 4e9;

  private static final int FEWEST_SPECTRA = 40;

  /** Of the energy: patterns that differ by less are the same but for a gauge. */
  private static final double SAME = 1e-9;

  /**
   * One pattern.
   *
   * @param rank 1 for the lowest fluxes, 2 for the next, and so on, whatever the twist is
   */
  record Hopping(DMatrixRMaj matrix, int twist, int rank) {}

  /**
   * A hop, with the number of its sign, and how often its shortest way passes each pair of periodic
   * faces.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Hop(int from, int to, double size, int sign, int[] winding) {}

  private record Signs(BitSet minus, int twist) {}

  private final int sites;
  private final List<Integer> twists;
  private final List<Hop> hops = new ArrayList<>();
  private final int count;
  private final Map<Signs, Double> energies = new HashMap<>();

  /** The local minima, lowest first. */
  private final List<Signs> minima;

  /** Takes the size of the hop on each move. */
  Fluxes(AnsatzRequest request, List<Integer> twists, ToDoubleFunction<Bonds.Move> sizes) {
    Lattice lattice = request.problem().lattice;
    sites = request.problem().sites;
    this.twists = twists;
    Translations translations = new Translations(lattice, sites);
    Map<Long, Integer> numbers = new HashMap<>();
    for (Bonds.Move move : request.problem().hamiltonian.bonds().orElseThrow().moves()) {
      if (move.second() != Bonds.NONE && sizes.applyAsDouble(move) > 0) {
        long forth = translations.ofPair(move.first(), move.second(), 0);
        long back = translations.ofPair(move.second(), move.first(), 0);
        int from = forth <= back ? move.first() : move.second();
        int to = move.first() + move.second() - from;
        hops.add(
            new Hop(
                from,
                to,
                sizes.applyAsDouble(move),
                numbers.computeIfAbsent(Math.min(forth, back), label -> numbers.size()),
                lattice == null
                    ? new int[0]
                    : lattice
                        .cells()
                        .nearestWinding(Supercell.plus(lattice.cell(to), -1, lattice.cell(from)))));
      }
    }
    count = numbers.size();
    RandomStream random = RandomStream.stream(0, "fluxes");
    List<Signs> found = new ArrayList<>();
    for (int descent = 0; descent <= DESCENTS && mayGoOn(); descent++) {
      found.add(
          descend(
              new Signs(
                  descent == 0 ? new BitSet() : Bits.ones(Bits.random(count, random)),
                  twists.get(descent % twists.size()))));
    }
    minima = distinct(found.stream());
  }

  private boolean mayGoOn() {
    return energies.size() < Math.max(FEWEST_SPECTRA, WORK / Math.pow(sites, 3));
  }

  /** Changes one sign or the twist at a time, while that lowers the energy. */
  private Signs descend(Signs first) {
    Signs best = first;
    int changes = count + twists.size();
    for (int change = 0, idle = 0;
        idle < changes && mayGoOn();
        change = (change + 1) % changes, idle++) {
      BitSet minus = (BitSet) best.minus.clone();
      if (change < count) {
        minus.flip(change);
      }
      Signs next = new Signs(minus, change < count ? best.twist : twists.get(change - count));
      if (energy(next) < energy(best) * (1 + SAME)) {
        best = next;
        idle = 0;
      }
    }
    return best;
  }

  private DMatrixRMaj matrix(Signs signs) {
    DMatrixRMaj matrix = new DMatrixRMaj(sites, sites);
    for (Hop hop : hops) {
      double entry =
          (signs.minus.get(hop.sign) ? 1 : -1)
              * Translations.sign(hop.winding, signs.twist)
              * hop.size;
      matrix.set(hop.from, hop.to, entry);
      matrix.set(hop.to, hop.from, entry);
    }
    return matrix;
  }

  /** That of the half-filled band, for both spins. */
  private double energy(Signs signs) {
    return energies.computeIfAbsent(
        signs,
        own -> {
          double[] levels = Eigenpair.values(matrix(own));
          return IntStream.range(0, sites).mapToDouble(fermion -> levels[fermion / 2]).sum();
        });
  }

  private List<Signs> distinct(Stream<Signs> all) {
    List<Signs> kept = new ArrayList<>();
    all.sorted(Comparator.comparingDouble(this::energy))
        .filter(
            next -> kept.isEmpty() || energy(next) > energy(kept.get(kept.size() - 1)) * (1 - SAME))
        .forEachOrdered(kept::add);
    return kept;
  }

  /** The lowest fluxes with up to so many twists, and then up to so many further minima. */
  List<Hopping> lowest(int mostTwists, int mostOthers) {
    List<Signs> twisted =
        distinct(twists.stream().map(twist -> new Signs(minima.get(0).minus, twist)));
    List<Hopping> lowest = new ArrayList<>();
    twisted.stream()
        .limit(mostTwists)
        .forEachOrdered(own -> lowest.add(new Hopping(matrix(own), own.twist, 1)));
    List<Signs> others =
        minima.stream()
            .filter(
                own ->
                    distinct(Stream.concat(twisted.stream(), Stream.of(own))).size()
                        > twisted.size())
            .limit(mostOthers)
            .toList();
    others.forEach(own -> lowest.add(new Hopping(matrix(own), own.twist, 2 + others.indexOf(own))));
    return lowest;
  }
}
