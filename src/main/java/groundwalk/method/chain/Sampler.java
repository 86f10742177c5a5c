package groundwalk.method.chain;

import groundwalk.physics.model.Model;

/** The kinds of chain. */
public enum Sampler {
  CTMC(new FixedNodeRule()),
  MH_H(new GraphMetropolis.Rule(false)),
  MH_F(new GraphMetropolis.Rule(true)),
  MH_LOCAL(new LocalMetropolis.Rule()),
  EXACT(new IndependentDraws.Rule());

  @SuppressWarnings("ImmutableEnumChecker") // Rules are records of constants.
  public final SamplingRule rule;

  Sampler(SamplingRule rule) {
    this.rule = rule;
  }

  /** Whether chain time counts steps. */
  public boolean isDiscrete() {
    return this != CTMC;
  }

  public boolean isMetropolis() {
    return isDiscrete() && this != EXACT;
  }

  public double finestBin(Model model) {
    return isDiscrete() ? 1 : model.timeUnit() / 8;
  }
}
