package groundwalk.physics.observable;

import groundwalk.physics.operator.Flips;
import groundwalk.physics.state.Walker;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** The paper's M_d: the mean of Z_k Z_(k + d) over k, with the sites' numbers taken modulo L. */
public record Zz(int distance) implements PairMean {
  static final Family FAMILY = Family.indexed("zz", 1, (distance, sites) -> new Zz(distance));

  @Override
  public double lowest() {
    return -1;
  }

  @Override
  public double highest() {
    return 1;
  }

  @Override
  public String name() {
    return "zz:" + distance;
  }

  @Override
  public OptionalDouble exact(QuantumSystem model) {
    return model.known().zz(distance);
  }

  @Override
  public double value(List<Walker> replicas) {
    return (double) ZzTracker.count(replicas.get(0).bits(), distance)
        / replicas.get(0).bits().length;
  }

  @Override
  public double change(byte[] bits, Flips flips) {
    int change = 0;
    for (int k = 0; k < flips.count(); k++) {
      int site = flips.site(k);
      change +=
          (bits[site] ^ bits[(site + distance) % bits.length])
              + (bits[site] ^ bits[(site + bits.length - distance) % bits.length])
              - 1;
      bits[site] ^= 1;
    }
    flips.applyTo(bits);
    return change;
  }

  @Override
  public Tracker tracker(List<Estimator> waiting, List<Walker> replicas, Measurement measurement) {
    byte[] bits = replicas.get(0).bits();
    List<Zz> all = IntStream.rangeClosed(1, bits.length / 2).mapToObj(Zz::new).toList();
    if (all.size() >= 8 && new HashSet<>(waiting).containsAll(all)) {
      return AllZzTracker.create(all, bits, measurement.kernel().vectorised());
    }
    List<Zz> few = Estimator.only(Zz.class, waiting);
    return bits.length <= Long.SIZE
        ? new WordZzTracker(few, bits)
        : new ZzTracker(few, Zz::distance, bits);
  }

  @Override
  public int rank() {
    return 0;
  }

  @Override
  public int partner(int site, int sites) {
    return site + distance < sites ? site + distance : site + distance - sites;
  }
}
