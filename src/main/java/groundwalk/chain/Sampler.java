package groundwalk.chain;

import groundwalk.model.Dynamics;
import groundwalk.model.Kernel;
import groundwalk.model.Model;

/** The kinds of chain. */
public enum Sampler {
  CTMC;

  /** Whether chain time counts steps. */
  public boolean isDiscrete() {
    return this != CTMC;
  }

  Dynamics dynamics(Model model, byte[] bits, Kernel kernel) {
    return model.fixedNode(bits, kernel);
  }

  /** A power of two near the time in which each site moves once. */
  public double timeUnit(Model model) {
    return model.timeUnit();
  }

  public double finestBin(Model model) {
    return isDiscrete() ? 1 : model.timeUnit() / 8;
  }
}
