package groundwalk.physics.model;

import groundwalk.core.Bits;
import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.physics.dynamics.GenericDynamics;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.state.ConnectedRatios;
import groundwalk.physics.state.LocalValue;
import groundwalk.physics.state.State;
import groundwalk.physics.state.Walker;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Quick checks of a model at a few points of its support. They work at any size. */
public final class SpotChecks {
  /** Of the Hamiltonian's magnitude: loose enough for a vector in single precision. */
  private static final double EIGENSTATE_TOLERANCE = 1e-5;

  /** For a network, whose ratios are costly. Each bond is still seen open in all but 1 in 4e9. */
  private static final int BATCHED_POINTS = 32;

  private final Operator operator;
  private final State state;
  private final List<byte[]> points;

  public SpotChecks(Operator operator, State state) {
    this.operator = operator;
    this.state = state;
    RandomStream random = RandomStream.stream(0, "probe");
    long count =
        Math.max(
            8,
            Math.min(
                state.isBatched() ? BATCHED_POINTS : 256, 200_000 / (1 + operator.connections())));
    points = Stream.generate(() -> state.randomStart(random)).limit(count).toList();
  }

  /** Whether the local energy is the same everywhere, and H leads nowhere outside the support. */
  public boolean isEigenstate() {
    MutableComplex first = new LocalValue(operator, state.walker(points.get(0))).evaluate();
    return points.stream()
            .map(bits -> new LocalValue(operator, state.walker(bits)).evaluate())
            .allMatch(each -> Math.hypot(each.re - first.re, each.im) <= tolerance())
        && !leaks();
  }

  private double tolerance() {
    return EIGENSTATE_TOLERANCE * operator.estimatorMagnitude();
  }

  /** Whether the operator times psi is nonzero somewhere that psi is zero. */
  public boolean leaks() {
    List<Double> residuals = new ArrayList<>();
    for (byte[] bits : points.subList(0, 8)) {
      Walker walker = state.walker(bits);
      MutableComplex ratio = new MutableComplex();
      int most = residuals.size() + 8;
      operator.connect(
          bits,
          new Flips(bits.length),
          (flips, re, im) -> {
            walker.ratio(flips, ratio);
            if (ratio.norm() == 0 && residuals.size() < most) {
              residuals.add(imageAt(walker, flips));
            }
          });
    }
    return residuals.stream().anyMatch(residual -> residual > tolerance());
  }

  /** The size of the operator times psi at a neighbour where psi is zero, over |psi| here. */
  private double imageAt(Walker walker, Flips toNeighbour) {
    byte[] here = walker.bits();
    byte[] neighbour = here.clone();
    toNeighbour.applyTo(neighbour);
    Flips difference = new Flips(here.length);
    MutableComplex ratio = new MutableComplex();
    MutableComplex sum = new MutableComplex();
    operator.connect(
        neighbour,
        new Flips(here.length),
        (flips, re, im) -> {
          byte[] source = neighbour.clone();
          flips.applyTo(source);
          ratio.set(1, 0);
          if (difference.setDifference(here, source).count() > 0) {
            walker.ratio(difference, ratio);
          }
          ratio.multiply(re, -im);
          sum.set(sum.re + ratio.re, sum.im + ratio.im);
        });
    return Math.sqrt(sum.norm());
  }

  /** Whether the state spreads over numbers of ones, between which the operator never moves. */
  public boolean spansConservedSectors() {
    boolean[] moves = new boolean[2];
    forEachNeighbour(
        (bits, flips, re, im, ratio) -> moves[flips.weightChange(bits) == 0 ? 0 : 1] = true);
    return moves[0] && !moves[1] && points.stream().map(Bits::weight).distinct().count() > 1;
  }

  /**
   * Whether the open moves conserve a parity, or the number of ones, in which the points and the
   * given start differ. Other ways of falling apart escape this.
   */
  public boolean isInPieces(boolean fixedNode, byte[] start) {
    BitSet[] echelon = new BitSet[start.length];
    boolean[] changesWeight = {false};
    forEachNeighbour(
        (bits, flips, re, im, ratio) -> {
          if (fixedNode ? GenericDynamics.isOpen(re, im, ratio) : ratio.norm() > 0) {
            changesWeight[0] |= flips.weightChange(bits) != 0;
            BitSet rest = reduce(flips, echelon);
            if (!rest.isEmpty()) {
              echelon[rest.length() - 1] = rest;
            }
          }
        });
    Flips difference = new Flips(start.length);
    return points.stream()
        .anyMatch(
            bits ->
                !reduce(difference.setDifference(start, bits), echelon).isEmpty()
                    || (!changesWeight[0] && Bits.weight(bits) != Bits.weight(start)));
  }

  /** What is left of a set of flips after Gaussian elimination modulo two. */
  private static BitSet reduce(Flips flips, BitSet[] echelon) {
    BitSet rest = new BitSet();
    IntStream.range(0, flips.count()).forEach(k -> rest.set(flips.site(k)));
    while (!rest.isEmpty() && echelon[rest.length() - 1] != null) {
      rest.xor(echelon[rest.length() - 1]);
    }
    return rest;
  }

  private interface NeighbourVisitor {
    void visit(byte[] bits, Flips flips, double re, double im, MutableComplex ratio);
  }

  private void forEachNeighbour(NeighbourVisitor visitor) {
    for (byte[] bits : points) {
      new ConnectedRatios(
              operator,
              state.walker(bits),
              (flips, re, im, ratio) -> visitor.visit(bits, flips, re, im, ratio))
          .visitAll();
    }
  }
}
