package groundwalk.method.lanczos;

import groundwalk.core.RandomStream;
import groundwalk.physics.dynamics.Dynamics;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.dynamics.Rates;
import groundwalk.physics.model.ForwardingModel;
import groundwalk.physics.model.Model;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.state.Walker;

/**
 * A model as the pilot of the Lanczos chains sees it. Like theirs, its chain closes no move because
 * of a sign, and its clock counts sweeps. It follows |psi|^2 and not their weight, which has the
 * same valleys and costs far more.
 */
record PilotModel(Model own) implements ForwardingModel {
  @Override
  public double timeUnit() {
    return 1;
  }

  @Override
  public Dynamics fixedNode(byte[] bits, KernelChoice kernel) {
    Dynamics inner =
        own.known().mixes() ? own.fixedNode(bits, kernel) : own.guided(bits, kernel, Rates.OPEN);
    return new Dynamics() {
      @Override
      public Walker walker() {
        return inner.walker();
      }

      @Override
      public double plan(RandomStream random, Flips next) {
        return inner.plan(random, next) / own.timeUnit();
      }

      @Override
      public String kernel() {
        return inner.kernel();
      }
    };
  }

  @Override
  public double spectralTime() {
    return own.timeUnit();
  }
}
