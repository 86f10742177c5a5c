package groundwalk.method.chain;

import groundwalk.core.MutableComplex;
import groundwalk.core.Numbers;
import groundwalk.core.RandomStream;
import groundwalk.physics.dynamics.DiscreteDynamics;
import groundwalk.physics.dynamics.Dynamics;
import groundwalk.physics.dynamics.GenericDynamics;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.dynamics.Neighbours;
import groundwalk.physics.model.Model;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.state.Walker;

/** The paper's two Metropolis chains for any model: proposals uniform over H's or F's graph. */
final class GraphMetropolis extends DiscreteDynamics {
  private final Operator hamiltonian;
  private final boolean fixedNode;
  private final Flips scratch;
  private final MutableComplex ratio = new MutableComplex();
  private final Neighbours here;
  private final Neighbours there;
  private final Operator.Visitor intoHere;
  private final Operator.Visitor intoThere;

  GraphMetropolis(Walker walker, Operator hamiltonian, boolean fixedNode) {
    super(walker);
    this.hamiltonian = hamiltonian;
    this.fixedNode = fixedNode;
    scratch = new Flips(walker.bits().length);
    here = new Neighbours(walker.bits().length);
    there = new Neighbours(walker.bits().length);
    intoHere = (flips, re, im) -> add(here, flips, re, im);
    intoThere = (flips, re, im) -> add(there, flips, re, im);
  }

  @Override
  public double plan(RandomStream random, Flips next) {
    here.clear();
    hamiltonian.connect(walker.bits(), scratch, intoHere);
    if (here.total() == 0) {
      next.clear();
      return Double.POSITIVE_INFINITY;
    }
    for (int steps = 1; steps <= MOST_STEPS; steps++) {
      double most = odds(here.draw(random, next)) * here.total() / random.uniform();
      // The way back is one neighbour, so most rejections need no count.
      if (most > 1 && most > neighboursAfter(next)) {
        return steps;
      }
    }
    return stay(next);
  }

  private double neighboursAfter(Flips move) {
    walker.move(move);
    there.clear();
    hamiltonian.connect(walker.bits(), scratch, intoThere);
    walker.move(move);
    return there.total();
  }

  private void add(Neighbours neighbours, Flips flips, double re, double im) {
    if (fixedNode) {
      walker.ratio(flips, ratio);
    }
    if (!fixedNode || GenericDynamics.isOpen(re, im, ratio)) {
      neighbours.add(flips, 1);
    }
  }

  record Rule(boolean heedsSigns) implements SamplingRule {
    @Override
    public Dynamics dynamics(Model model, byte[] bits, KernelChoice kernel) {
      Walker walker = model.state().walker(bits);
      return model
          .metropolis(walker, heedsSigns)
          .filter(tuned -> kernel != KernelChoice.GENERIC)
          .orElseGet(() -> new GraphMetropolis(walker, model.hamiltonian(), heedsSigns));
    }

    @Override
    public double timeUnit(Model model) {
      return Numbers.powerOfTwoAtMost(
          (double) Math.max(model.sites(), model.hamiltonian().connections()));
    }

    @Override
    public double nanoseconds(Model model) {
      return model.nanoseconds(false);
    }
  }
}
