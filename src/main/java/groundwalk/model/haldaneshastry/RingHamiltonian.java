package groundwalk.model.haldaneshastry;

import groundwalk.model.Flips;
import groundwalk.model.Operator;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The sum over pairs of J(d) (XX + YY + ZZ) / 4, with J(d) = (pi / (L sin(pi d / L)))^2. */
final class RingHamiltonian implements Operator {
  private final int sites;
  private final double[] coupling;

  RingHamiltonian(int sites) {
    this.sites = sites;
    coupling = new double[sites];
    for (int d = 1; d < sites; d++) {
      coupling[d] = 4 * Math.PI * Math.PI / sites / sites / Ring.squaredChord(sites, d);
    }
  }

  @Override
  public double diagonal(byte[] bits) {
    double sum = 0;
    for (int d = 1; d < sites; d++) {
      int unequal = 0;
      for (int i = d; i < sites; i++) {
        unequal += bits[i] ^ bits[i - d];
      }
      sum += coupling[d] * (sites - d - 2 * unequal);
    }
    return sum / 4;
  }

  @Override
  public void connect(byte[] bits, Flips scratch, Visitor visitor) {
    int[] empty = IntStream.range(0, sites).filter(site -> bits[site] == 0).toArray();
    for (int i = 0; i < sites; i++) {
      if (bits[i] == 1) {
        for (int j : empty) {
          visitor.visit(scratch.setPair(i, j), coupling[Math.abs(i - j)] / 2, 0);
        }
      }
    }
  }

  @Override
  public long connections() {
    return (long) sites * sites / 4;
  }

  @Override
  public double magnitude() {
    return sites * Arrays.stream(coupling).sum() / 4;
  }
}
