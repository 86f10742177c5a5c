package groundwalk.method.chain;

import groundwalk.core.RandomStream;
import groundwalk.physics.dynamics.DiscreteDynamics;
import groundwalk.physics.dynamics.Dynamics;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.model.Model;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.state.Walker;
import java.util.Optional;
import java.util.function.Function;

/** Each step is a fresh draw from |psi|^2. */
final class IndependentDraws extends DiscreteDynamics {
  private final Function<RandomStream, byte[]> sampler;

  IndependentDraws(Walker walker, Function<RandomStream, byte[]> sampler) {
    super(walker);
    this.sampler = sampler;
  }

  @Override
  public double plan(RandomStream random, Flips next) {
    next.setDifference(walker.bits(), sampler.apply(random));
    return 1;
  }

  record Rule() implements SamplingRule {
    @Override
    public Dynamics dynamics(Model model, byte[] bits, KernelChoice kernel) {
      return new IndependentDraws(
          model.state().walker(bits), model.state().exactSampler().orElseThrow());
    }

    @Override
    public double timeUnit(Model model) {
      return 1;
    }

    @Override
    public double nanoseconds(Model model) {
      return 100 + Math.pow(model.sites(), 2) * (10 + model.sites() / 5.0);
    }

    @Override
    public Optional<Operator> doubtfulMoves(Model model) {
      return Optional.empty();
    }
  }
}
