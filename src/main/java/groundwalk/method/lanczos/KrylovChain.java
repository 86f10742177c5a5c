package groundwalk.method.lanczos;

import groundwalk.core.MutableComplex;
import groundwalk.core.Packer;
import groundwalk.core.RandomStream;
import groundwalk.core.Unpacker;
import groundwalk.physics.dynamics.GuidedDynamics;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.krylov.Neighbourhood;
import groundwalk.physics.krylov.Probe;
import groundwalk.physics.model.Model;
import groundwalk.physics.operator.Operator;

/**
 * A Metropolis chain of the weight {@link Importance}. It proposes the move from x to y with the
 * odds
 *
 * <pre>  q(x, y) = (1 - s) |H_xy psi(y)| / R(x) + s |H_xy| / (sum over z of |H_xz|).</pre>
 *
 * <p>Each proposal, accepted or not, samples a sum over all pairs (x, y), with the weight 2 / (w(x)
 * q(x, y) + w(y) q(y, x)). The share s keeps that bounded.
 */
final class KrylovChain {
  /** The share s. About two proposals in three are then accepted. */
  private static final double BLIND_SHARE = 0.3;

  /** In {@link #lookBeyond}: the odds of staying against those of all the moves. */
  private static final double STAYING = 0.25;

  private final Operator hamiltonian;
  final RandomStream random;
  private final Probe probe;
  private final Probe.Step step;
  private Importance importance;

  /** The present string and the proposed one, with their weights, each in its own unit. */
  Neighbourhood here;

  Neighbourhood there;
  double weightHere;
  double weightThere;

  /**
   * H_xy times the pair's weight, and the change of unit. So a pair's term is the real part of
   * conj(f(x)) link g(y).
   */
  final MutableComplex link = new MutableComplex();

  /** The odds of accepting the proposal. */
  private double odds;

  private KrylovChain(Model model, Probe probe, Importance importance, RandomStream random) {
    hamiltonian = model.hamiltonian();
    this.probe = probe;
    this.importance = importance;
    this.random = random;
    step = probe.new Step();
    here = new Neighbourhood(hamiltonian, model.sites(), importance.steps());
    there = new Neighbourhood(hamiltonian, model.sites(), importance.steps());
  }

  /** At a string in the state's support. */
  static KrylovChain start(
      Model model, KernelChoice kernel, byte[] bits, int steps, RandomStream random) {
    Probe probe = new Probe(model, kernel, bits, bits);
    Neighbourhood start = new Neighbourhood(model.hamiltonian(), model.sites(), 1);
    probe.evaluate(0, 1, start);
    KrylovChain chain =
        new KrylovChain(
            model, probe, Importance.guess(start, steps, model.hamiltonian().magnitude()), random);
    chain.adopt(chain.importance);
    return chain;
  }

  static KrylovChain restore(Model model, KernelChoice kernel, Unpacker in) {
    Probe probe = new Probe(model, kernel, in.getBytes(), in.getBytes());
    KrylovChain chain =
        new KrylovChain(model, probe, Importance.restore(in), RandomStream.restore(in));
    probe.walker().restore(in);
    probe.evaluate(chain.importance.shift(), 1, chain.here);
    chain.here.restore(in);
    chain.weightHere = chain.importance.weight(chain.here);
    return chain;
  }

  void save(Packer out) {
    importance.save(out.putBytes(probe.walker().bits()).putBytes(probe.bits()));
    random.save(out);
    probe.walker().save(out);
    here.save(out);
  }

  Importance importance() {
    return importance;
  }

  void adopt(Importance other) {
    importance = other;
    weightHere = evaluate(here);
  }

  Probe probe() {
    return probe;
  }

  private double evaluate(Neighbourhood result) {
    probe.evaluate(importance.shift(), importance.steps(), result);
    double weight = importance.weight(result);
    if (!Double.isFinite(weight)) {
      throw GuidedDynamics.overflow(probe.bits());
    }
    return weight;
  }

  /**
   * Goes to a proposal and evaluates it; false if there is no move. {@link #decide} must follow
   * otherwise.
   */
  boolean propose() {
    if (here.moves.count() == 0) {
      return false;
    }
    int move =
        random.uniform() < BLIND_SHARE || here.termSum == 0
            ? draw(here.entrySizes, here.entrySum)
            : draw(here.termSizes, here.termSum);
    step.mark();
    step.take(here, move);
    weightThere = evaluate(there);
    double entry = here.entrySizes[move];
    double unit = step.unit.norm();
    double forth = weightHere * proposalOdds(here, entry, here.amplitudes.modulus(move));
    double back =
        unit * weightThere * proposalOdds(there, entry, here.krylov.modulus(0) / Math.sqrt(unit));
    odds = back / forth;
    link.set(2 * step.unit.re / (forth + back), 2 * step.unit.im / (forth + back));
    link.multiply(here.entries, move);
    return true;
  }

  private int draw(double[] sizes, double sum) {
    double left = random.uniform() * sum;
    int move = 0;
    while (move < here.moves.count() - 1 && (left -= sizes[move]) >= 0) {
      move++;
    }
    return move;
  }

  private static double proposalOdds(Neighbourhood from, double entry, double amplitude) {
    double blind = entry / from.entrySum;
    return from.termSum == 0
        ? blind
        : BLIND_SHARE * blind + (1 - BLIND_SHARE) * entry * amplitude / from.termSum;
  }

  /**
   * Evaluates one more vector at a string y, and returns the weight of its products. The chain
   * stays where it is. That vector can be large where w is not, but only beside a string where it
   * is. So y is a blind move away, or x itself, and its term is shared among the strings that lead
   * there, in proportion to |H_xy| u(x), where u is w without R. That keeps it bounded.
   */
  double lookBeyond(Neighbourhood beyond) {
    boolean moves = here.entrySum > 0 && random.uniform() >= STAYING / (1 + STAYING);
    if (moves) {
      step.mark();
      step.take(here, draw(here.entrySizes, here.entrySum));
    }
    probe.evaluateAround(importance.shift(), importance.steps() + 1, beyond);
    if (moves) {
      step.undo();
    }
    double own = importance.ofVectors(beyond.krylov::norm);
    double all = importance.ofVectors(k -> beyond.around[k]) + STAYING * beyond.entrySum * own;
    return all > 0
        ? (1 + STAYING) * here.entrySum * importance.ofVectors(here.krylov::norm) / weightHere / all
        : own > 0 ? 1 / own : 0;
  }

  /** Returns whether the proposal is accepted. */
  boolean decide() {
    if (!(random.uniform() < odds)) {
      step.undo();
      return false;
    }
    Neighbourhood left = here;
    here = there;
    there = left;
    weightHere = weightThere;
    return true;
  }
}
