package groundwalk.physics.krylov;

import groundwalk.core.Bits;
import groundwalk.core.ComplexArray;
import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.physics.dynamics.GuidedDynamics;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.dynamics.Rates;
import groundwalk.physics.model.Model;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.Moves;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.state.SecondOrder;
import groundwalk.physics.state.Walker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A position x at which the Krylov vectors (H - shift)^k psi can be evaluated, by the recursion
 *
 * <pre>  phi_(k+1)(x) = (H_xx - shift) phi_k(x) + sum over moves of H_xy phi_k(y).</pre>
 *
 * <p>They need not vanish where psi does, but a walker cannot stand there. So the walker stays
 * behind at the last string with a sound amplitude, and that amplitude is the unit of all others.
 */
public final class Probe {
  /**
   * Of the amplitudes nearby. Ratios to a smaller one would lose more than twelve digits in the
   * second order.
   */
  private static final double LEAST_AMPLITUDE = 1e-6;

  /**
   * The same for a state without nodes, whose ratios need only stay within the range of a double.
   */
  private static final double LEAST_WITHOUT_NODES = 1e-30;

  /** The nanoseconds in which an operator lists one of its moves. */
  private static final double LISTING = 40;

  private final Operator hamiltonian;
  private final double leastAmplitude;
  private final Function<byte[], Walker> walkers;
  private final Walker walker;
  private final byte[] bits;
  private final String kernel;
  private final @Nullable Tuned tuned;
  private final Flips scratch;
  private final Moves fromWalker;
  private final MutableComplex value = new MutableComplex();

  /** By order, where the recursion keeps its place. */
  private final List<Level> levels = new ArrayList<>();

  private record Tuned(SecondOrder offDiagonal, DiagonalChanges diagonal) {}

  private record Level(Step step, Neighbourhood there) {}

  /** Takes the position of the walker, which must lie in the support, and that of the probe. */
  public Probe(Model model, KernelChoice choice, byte[] anchor, byte[] position) {
    hamiltonian = model.hamiltonian();
    leastAmplitude = model.state().hasNodes() ? LEAST_AMPLITUDE : LEAST_WITHOUT_NODES;
    bits = position.clone();
    scratch = new Flips(bits.length);
    fromWalker = new Moves(bits.length);
    tuned = tuned(model, choice).orElse(null);
    walkers =
        tuned == null
            ? start -> model.guided(start, choice, Rates.FIXED_NODE).walker()
            : model.state()::walker;
    walker = walkers.apply(anchor);
    kernel =
        tuned == null && !(walker instanceof GuidedDynamics)
            ? "generic"
            : choice.vectorised() ? "vector" : "scalar";
  }

  private static Optional<Tuned> tuned(Model model, KernelChoice choice) {
    return model
        .hamiltonian()
        .bonds()
        .filter(bonds -> choice != KernelChoice.GENERIC)
        .flatMap(
            bonds ->
                model
                    .state()
                    .secondOrder(bonds, choice.vectorised())
                    .map(own -> new Tuned(own, new DiagonalChanges(bonds, model.sites()))));
  }

  /** Very roughly what a step and its evaluation to this order take. */
  public static double nanoseconds(Model model, KernelChoice choice, int order) {
    double moves = moves(model.hamiltonian(), model.sites());
    double first =
        500
            + LISTING * model.hamiltonian().connections()
            + (moves + 2) * model.state().ratioNanoseconds()
            + model.state().walkerBytes() / 64;
    if (order == 1) {
      return first;
    }
    Tuned tuned = tuned(model, choice).orElse(null);
    // A lattice kernel goes to each neighbour and back, and takes its ratios eight at a time.
    double second =
        tuned != null
            ? tuned.offDiagonal.nanoseconds()
            : moves
                * (choice != KernelChoice.GENERIC && model.hasLatticeKernel()
                    ? 3 * model.nanoseconds(true) + moves * model.state().ratioNanoseconds() / 8
                    : first);
    return (first + second) * Math.pow(moves, order - 2);
  }

  /** About how many moves a string has. */
  public static double moves(Operator hamiltonian, int sites) {
    int[] count = {1};
    hamiltonian.connect(
        Bits.random(sites, RandomStream.stream(0, "moves")),
        new Flips(sites),
        (flips, re, im) -> count[0]++);
    return count[0];
  }

  /** The live position. */
  public byte[] bits() {
    return bits;
  }

  public Walker walker() {
    return walker;
  }

  public String kernel() {
    return kernel;
  }

  private boolean isDisplaced() {
    return !Arrays.equals(bits, walker.bits());
  }

  /**
   * A move of the probe that can be taken back. The walker returns by a copy, since a way back
   * through a near-zero would lose digits.
   */
  public final class Step {
    /** The new unit of the amplitudes over the old one. */
    public final MutableComplex unit = new MutableComplex();

    private final Flips ofProbe = new Flips(bits.length);
    private final Flips ofWalker = new Flips(bits.length);

    private final Walker origin = walkers.apply(walker.bits());

    /** Call before the first step from a position. */
    public void mark() {
      origin.copyFrom(walker);
    }

    /** Takes what was found at the present position, and the number of one of its moves. */
    public void take(Neighbourhood from, int move) {
      boolean displaced = isDisplaced();
      from.moves.copy(move, ofProbe).applyTo(bits);
      ofWalker.clear();
      unit.set(1, 0);
      if (from.amplitudes.modulus(move)
          > leastAmplitude * Math.max(1, from.termSum / from.entrySum)) {
        unit.set(from.amplitudes.re[move], from.amplitudes.im(move));
        if ((displaced
                    ? ofWalker.setDifference(walker.bits(), bits)
                    : from.moves.copy(move, ofWalker))
                .count()
            > 0) {
          walker.move(ofWalker);
        }
      }
    }

    public void undo() {
      ofProbe.applyTo(bits);
      if (ofWalker.count() > 0) {
        walker.copyFrom(origin);
      }
    }
  }

  /** Fills in the moves from here, and the Krylov vectors up to an order of at least one. */
  public void evaluate(double shift, int order, Neighbourhood result) {
    evaluate(shift, order, result, tuned);
  }

  /**
   * The same for an order of at least two, by a visit to each neighbour, so that their own vectors
   * are summed as well.
   */
  public void evaluateAround(double shift, int order, Neighbourhood result) {
    evaluate(shift, order, result, null);
  }

  private void evaluate(double shift, int order, Neighbourhood result, @Nullable Tuned tuned) {
    list(result);
    ComplexArray krylov = result.krylov;
    double diagonal = hamiltonian.diagonal(bits) - shift;
    result.diagonal = diagonal;
    for (int k = 1; k <= order; k++) {
      krylov.set(k, k == 1 ? result.offDiagonal.re : 0, k == 1 ? result.offDiagonal.im : 0);
    }
    if (order == 2 && tuned != null && !isDisplaced()) {
      tuned.offDiagonal.at(walker, value);
      krylov.set(
          2,
          value.re + diagonal * result.offDiagonal.re,
          value.im + diagonal * result.offDiagonal.im);
      tuned.diagonal.sum(bits, result, value);
      krylov.set(2, krylov.re[2] + value.re, krylov.im(2) + value.im);
    } else if (order > 1) {
      addNeighbours(shift, order, result);
    }
    for (int k = 1; k <= order; k++) {
      krylov.set(
          k,
          krylov.re[k] + diagonal * krylov.re[k - 1],
          krylov.im(k) + diagonal * krylov.im(k - 1));
    }
  }

  private void list(Neighbourhood result) {
    Moves moves = result.moves;
    moves.clear();
    hamiltonian.connect(
        bits,
        scratch,
        (flips, re, im) -> {
          result.entries.set(moves.count(), re, -im);
          moves.add(flips);
        });
    if (isDisplaced()) {
      listFromAfar(result);
    } else {
      result.krylov.set(0, 1, 0);
      walker.ratios(moves, result.amplitudes);
    }
    result.sum();
  }

  private void listFromAfar(Neighbourhood result) {
    walker.ratio(scratch.setDifference(walker.bits(), bits), value);
    result.krylov.set(0, value.re, value.im);
    fromWalker.clear();
    int home = -1;
    for (int move = 0; move < result.moves.count(); move++) {
      Flips flips = result.moves.get(move);
      flips.applyTo(bits);
      home = scratch.setDifference(walker.bits(), bits).count() == 0 ? move : home;
      flips.applyTo(bits);
      // A walker takes no empty move, so any other holds its place.
      fromWalker.add(home == move ? flips : scratch);
    }
    walker.ratios(fromWalker, result.amplitudes);
    if (home >= 0) {
      result.amplitudes.set(home, 1, 0);
    }
  }

  private void addNeighbours(double shift, int order, Neighbourhood result) {
    while (levels.size() < order - 1) {
      levels.add(
          new Level(new Step(), new Neighbourhood(hamiltonian, bits.length, levels.size() + 1)));
    }
    Level level = levels.get(order - 2);
    level.step.mark();
    Arrays.fill(result.around, 0);
    for (int move = 0; move < result.moves.count(); move++) {
      level.step.take(result, move);
      if (order == 2 && walker instanceof GuidedDynamics lattice && !isDisplaced()) {
        level.there.krylov.set(0, 1, 0);
        level.there.krylov.set(1, lattice.localEnergy() - shift, 0);
      } else {
        evaluate(shift, order - 1, level.there);
      }
      level.step.undo();
      for (int k = 0; k < order; k++) {
        result.around[k] +=
            result.entrySizes[move] * level.step.unit.norm() * level.there.krylov.norm(k);
      }
      for (int k = 2; k <= order; k++) {
        value.set(level.step.unit.re, level.step.unit.im);
        value.multiply(result.entries, move);
        value.multiply(level.there.krylov, k - 1);
        result.krylov.set(k, result.krylov.re[k] + value.re, result.krylov.im(k) + value.im);
      }
    }
  }
}
