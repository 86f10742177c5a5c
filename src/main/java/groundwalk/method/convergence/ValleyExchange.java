package groundwalk.method.convergence;

import groundwalk.core.Packer;
import groundwalk.core.RandomStream;
import groundwalk.core.Unpacker;
import groundwalk.method.chain.Ensemble;
import groundwalk.method.chain.Replicas;
import groundwalk.method.chain.Start;
import groundwalk.physics.model.Model;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Moves pilot chains out of valleys that are shown not to matter, into those of the other chains.
 *
 * @param firstLength of the pilot chains
 */
public record ValleyExchange(Ensemble ensemble, double firstLength) {
  /**
   * The run then starts where the pilot ends, so a job's own start forbids it. The first length is
   * too short to tell a valley from a slope.
   */
  public boolean isAllowed(double length) {
    return ensemble.start().equals(Start.RANDOM)
        && model().state().exactSampler().isEmpty()
        && !model().known().mixes()
        && length > firstLength;
  }

  /** Moves the chains whose valleys have a negligible weight. */
  public List<PilotChain> byWeight(List<PilotChain> chains, double length) {
    List<Integer> donors = donors(chains.size(), ValleyWeights.negligible(model(), chains), length);
    return moved(chains, donors, donor -> chains.get(donor).position(model().sites()), length);
  }

  /** For each chain the one whose valley it goes on in: itself, unless it is to leave. */
  public List<Integer> donors(int chains, BitSet leaving, double length) {
    int[] staying = IntStream.range(0, chains).filter(number -> !leaving.get(number)).toArray();
    RandomStream random = ensemble.process().stream("donors/" + length, 0);
    return IntStream.range(0, chains)
        .mapToObj(number -> leaving.get(number) ? staying[random.below(staying.length)] : number)
        .toList();
  }

  /**
   * Puts each chain with a donor at a mirror image of that one's position, so that no image is
   * lost.
   */
  public List<PilotChain> moved(
      List<PilotChain> chains, List<Integer> donors, IntFunction<byte[]> positions, double length) {
    if (IntStream.range(0, chains.size()).allMatch(number -> donors.get(number) == number)) {
      return chains;
    }
    MirrorImages mirrors = new MirrorImages(model(), chains);
    List<PilotChain> moved = new ArrayList<>(chains);
    for (int number = 0; number < chains.size(); number++) {
      int donor = donors.get(number);
      if (donor != number) {
        byte[] bits =
            mirrors.anyImage(
                positions.apply(donor), ensemble.process().stream("image/" + length, number));
        Replicas path =
            Replicas.start(ensemble, "pilot/" + length, number, (replica, random) -> bits, length);
        moved.set(
            number, chains.get(donor).movedTo(Packer.of(path::save), chains.get(number).random()));
      }
    }
    return moved;
  }

  /** Where a chain is now. */
  public byte[] position(PilotChain chain) {
    return Replicas.restore(ensemble, new Unpacker(chain.state())).walkers().get(0).bits();
  }

  private Model model() {
    return ensemble.process().model();
  }
}
