package groundwalk.physics.haldaneshastry;

import groundwalk.physics.operator.Entries;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.Operator;
import java.util.Arrays;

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
    for (int i = 0; i < sites; i++) {
      for (int j = 0; j < sites && bits[i] == 1; j++) {
        if (bits[j] == 0) {
          visitor.visit(scratch.setPair(i, j), coupling[Math.abs(i - j)] / 2, 0);
        }
      }
    }
  }

  @Override
  public void column(int index, int size, Entries entries) {
    int all = (1 << sites) - 1;
    double diagonal = 0;
    for (int d = 1; d < sites; d++) {
      diagonal +=
          coupling[d] * (sites - d - 2 * Integer.bitCount((index ^ (index >> d)) & (all >> d)));
    }
    entries.start(diagonal / 4);
    for (int filled = index; filled != 0; filled &= filled - 1) {
      int i = Integer.numberOfTrailingZeros(filled);
      for (int empty = all & ~index; empty != 0; empty &= empty - 1) {
        int j = Integer.numberOfTrailingZeros(empty);
        entries.add(index ^ (1 << i) ^ (1 << j), coupling[Math.abs(i - j)] / 2, 0);
      }
    }
  }

  @Override
  public boolean isReal() {
    return true;
  }

  @Override
  public int locality() {
    return 2;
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
