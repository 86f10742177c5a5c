package groundwalk.measure;

import groundwalk.operator.Flips;
import groundwalk.state.Walker;
import java.util.List;

/** The connected correlator of the bonds Z_k Z_(k + 1) at a distance. */
record Dimer(int distance) implements Observable {
  static final Family FAMILY = Family.indexed("dimer", 1, (distance, sites) -> new Dimer(distance));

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
    return "dimer:" + distance;
  }

  @Override
  public List<Signal> parts() {
    return List.of(new Bonds(distance), new Zz(1));
  }

  @Override
  public double combine(double[] means) {
    return means[0] - means[1] * means[1];
  }

  /** The four-spin mean, which is {@link Zz} of the string that says which bonds are broken. */
  private record Bonds(int distance) implements Signal {
    @Override
    public String name() {
      return "bonds:" + distance;
    }

    private static byte[] broken(byte[] bits) {
      byte[] bonds = new byte[bits.length];
      for (int site = 0; site < bits.length; site++) {
        bonds[site] = (byte) (bits[site] ^ bits[(site + 1) % bits.length]);
      }
      return bonds;
    }

    @Override
    public double value(List<Walker> replicas) {
      byte[] bits = replicas.get(0).bits();
      return (double) ZzTracker.count(broken(bits), distance) / bits.length;
    }

    @Override
    public Tracker tracker(List<Signal> waiting, List<Walker> replicas, Measurement measurement) {
      int sites = replicas.get(0).bits().length;
      Flips bonds = new Flips(2 * sites);
      return new ZzTracker(
          Signal.only(Bonds.class, waiting), Bonds::distance, broken(replicas.get(0).bits())) {
        @Override
        void advance(double held, Flips flips) {
          bonds.clear();
          for (int k = 0; k < flips.count(); k++) {
            bonds.add(flips.site(k));
            bonds.add((flips.site(k) == 0 ? sites : flips.site(k)) - 1);
          }
          super.advance(held, bonds);
        }
      };
    }

    @Override
    public int rank() {
      return 3;
    }
  }
}
