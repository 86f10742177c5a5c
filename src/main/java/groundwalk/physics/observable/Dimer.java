package groundwalk.physics.observable;

import groundwalk.core.BadInputException;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.state.Walker;
import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.stream.IntStream;

/**
 * The connected correlator of the bonds B = Z Z along the rows: the mean of B B over all pairs of
 * bonds at one displacement, minus the square of the mean of B over all bonds.
 */
record Dimer(String name, Estimator pairs, Estimator bond) implements Observable {
  static final Family ON_A_RING =
      Family.indexed(
          "dimer",
          1,
          (distance, sites) -> new Dimer("dimer:" + distance, new Bonds(distance), new Zz(1)));

  static final Family ON_A_LATTICE =
      new Family(
          "dimer" + Correlator.DISPLACEMENT,
          List.of("dimer:1x0"),
          Dimer::meant,
          LatticeFactor::hasGeometry);

  private static List<Observable> meant(Matcher name, QuantumSystem model) {
    Lattice lattice = model.lattice().orElseThrow();
    if (lattice.basis() > 1) {
      throw new BadInputException(
          "dimer needs a lattice with one site in a cell, whose rows are chains; name the four sites of two bonds, as in Z0Z1Z2Z3");
    }
    if (lattice.cells().extent(0) < 2) {
      return List.of();
    }
    Correlator bond = Correlator.alongRows(lattice);
    return Estimator.only(Correlator.class, Correlator.meant("dimer", name, model)).stream()
        .map(shift -> new LatticeBonds(shift, bond))
        .filter(pairs -> pairs.count(lattice.sites()) > 0)
        .<Observable>map(pairs -> new Dimer(pairs.shift.name(), pairs, bond))
        .toList();
  }

  @Override
  public List<Estimator> parts() {
    return List.of(pairs, bond);
  }

  @Override
  public double combine(double[] means) {
    return means[0] - means[1] * means[1];
  }

  @Override
  public OptionalDouble exact(QuantumSystem model) {
    return model.known().mean(pairs).stream()
        .map(mean -> combine(new double[] {mean, bond.exact(model).orElseThrow()}))
        .findAny();
  }

  @Override
  public double lowest() {
    return -1;
  }

  @Override
  public double highest() {
    return 1;
  }

  /** The four-spin mean over the pairs of bonds that lie wholly within the lattice. */
  private record LatticeBonds(PairMean shift, PairMean bond) implements Sampled {
    @Override
    public String name() {
      return "bonds of " + shift.name();
    }

    private boolean startsAPair(int site, int sites) {
      int other = shift.partner(site, sites);
      return other >= 0 && bond.partner(site, sites) >= 0 && bond.partner(other, sites) >= 0;
    }

    long count(int sites) {
      return IntStream.range(0, sites).filter(site -> startsAPair(site, sites)).count();
    }

    @Override
    public double value(List<Walker> replicas) {
      byte[] bits = replicas.get(0).bits();
      int pairs = 0;
      int unequal = 0;
      for (int site = 0; site < bits.length; site++) {
        if (startsAPair(site, bits.length)) {
          pairs++;
          unequal += isBroken(bits, site) ^ isBroken(bits, shift.partner(site, bits.length));
        }
      }
      return 1 - 2.0 * unequal / pairs;
    }

    private int isBroken(byte[] bits, int site) {
      return bits[site] ^ bits[bond.partner(site, bits.length)];
    }
  }

  /** The same on a ring, where it is {@link Zz} of the string that says which bonds are broken. */
  private record Bonds(int distance) implements Estimator {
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
    public Tracker tracker(
        List<Estimator> waiting, List<Walker> replicas, Measurement measurement) {
      int sites = replicas.get(0).bits().length;
      Flips bonds = new Flips(2 * sites);
      return new ZzTracker(
          Estimator.only(Bonds.class, waiting), Bonds::distance, broken(replicas.get(0).bits())) {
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
