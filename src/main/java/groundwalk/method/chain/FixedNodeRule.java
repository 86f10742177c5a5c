package groundwalk.method.chain;

import groundwalk.physics.dynamics.AncillaDynamics;
import groundwalk.physics.dynamics.Dynamics;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.model.Model;

/** The paper's chain in continuous time. */
record FixedNodeRule() implements SamplingRule {
  @Override
  public Dynamics dynamics(Model model, byte[] bits, KernelChoice kernel) {
    return kernel == KernelChoice.ANCILLA
        ? new AncillaDynamics(model.hamiltonian(), model.state(), bits)
        : model.fixedNode(bits, kernel);
  }

  @Override
  public double timeUnit(Model model) {
    return model.timeUnit();
  }

  @Override
  public double nanoseconds(Model model) {
    return model.sites() / model.timeUnit() * model.nanoseconds(true);
  }

  @Override
  public boolean heedsSigns() {
    return true;
  }
}
