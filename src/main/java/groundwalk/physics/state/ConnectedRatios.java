package groundwalk.physics.state;

import groundwalk.core.ComplexArray;
import groundwalk.core.MutableComplex;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.Moves;
import groundwalk.physics.operator.Operator;
import org.jspecify.annotations.Nullable;

/**
 * Visits the states y that an operator connects to a walker's position x, with psi(y) / psi(x) for
 * each. It asks for them in the batches that the walker likes.
 */
public final class ConnectedRatios {
  /** Receives the entry {@code <y|O|x>} and the ratio, which it may overwrite. */
  @FunctionalInterface
  public interface Visitor {
    void visit(Flips flips, double re, double im, MutableComplex ratio);
  }

  private final Operator operator;
  private final Walker walker;
  private final Visitor visitor;
  private final Flips scratch;
  private final MutableComplex ratio = new MutableComplex();
  private final @Nullable Batch batch;
  private final Operator.Visitor receiver;

  public ConnectedRatios(Operator operator, Walker walker, Visitor visitor) {
    this.operator = operator;
    this.walker = walker;
    this.visitor = visitor;
    scratch = new Flips(walker.bits().length);
    int size = (int) Math.min(walker.batchSize(), operator.connections());
    batch = size > 1 ? new Batch(size, walker.bits().length) : null;
    receiver = batch == null ? this::visitAtOnce : batch;
  }

  /** In the operator's order. */
  public void visitAll() {
    operator.connect(walker.bits(), scratch, receiver);
    if (batch != null) {
      batch.flush();
    }
  }

  private void visitAtOnce(Flips flips, double re, double im) {
    walker.ratio(flips, ratio);
    visitor.visit(flips, re, im, ratio);
  }

  private final class Batch implements Operator.Visitor {
    private final Moves moves;
    private final ComplexArray entries;
    private final ComplexArray ratios;

    Batch(int size, int sites) {
      moves = new Moves(sites);
      entries = ComplexArray.zeros(size, true);
      ratios = ComplexArray.zeros(size, true);
    }

    @Override
    public void visit(Flips flips, double re, double im) {
      entries.set(moves.count(), re, im);
      moves.add(flips);
      if (moves.count() == entries.length()) {
        flush();
      }
    }

    void flush() {
      if (moves.count() > 0) {
        walker.ratios(moves, ratios);
      }
      for (int move = 0; move < moves.count(); move++) {
        ratio.set(ratios.re[move], ratios.im(move));
        visitor.visit(moves.get(move), entries.re[move], entries.im(move), ratio);
      }
      moves.clear();
    }
  }
}
