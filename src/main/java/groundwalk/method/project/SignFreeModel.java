package groundwalk.method.project;

import groundwalk.core.RandomStream;
import groundwalk.physics.dynamics.Dynamics;
import groundwalk.physics.dynamics.GuidedDynamics;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.dynamics.Rates;
import groundwalk.physics.model.ForwardingModel;
import groundwalk.physics.model.Model;
import groundwalk.physics.observable.ExactAnswers;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.state.Walker;
import java.util.BitSet;

/** A model without a sign problem, whose state is given the right signs. */
public record SignFreeModel(Model own, SignFreeState state) implements ForwardingModel {
  /** What is known of the original state does not hold once its signs change. */
  private static final ExactAnswers NOTHING = new ExactAnswers() {};

  /** Takes the sites on which a 1 gives a minus sign. */
  public SignFreeModel(Model own, BitSet signs) {
    this(own, new SignFreeState(own.state(), signs));
  }

  @Override
  public ExactAnswers known() {
    return NOTHING;
  }

  /**
   * Its walker keeps the state's own signs, which the rates ignore; {@link SignFreeState#view}
   * corrects them.
   */
  @Override
  public GuidedDynamics guided(byte[] bits, KernelChoice kernel, Rates rates) {
    return own.guided(bits, kernel, Rates.MODULUS);
  }

  @Override
  public Dynamics fixedNode(byte[] bits, KernelChoice kernel) {
    Dynamics inner = guided(bits, kernel, Rates.MODULUS);
    Walker walker = state.view(inner.walker());
    return new Dynamics() {
      @Override
      public Walker walker() {
        return walker;
      }

      @Override
      public double plan(RandomStream random, Flips next) {
        return inner.plan(random, next);
      }

      @Override
      public String kernel() {
        return inner.kernel();
      }
    };
  }
}
