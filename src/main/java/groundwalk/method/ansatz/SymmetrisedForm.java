package groundwalk.method.ansatz;

import groundwalk.core.RandomStream;
import groundwalk.physics.model.GroundStateProblem;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.state.State;
import groundwalk.physics.state.SymmetricWalker;
import groundwalk.physics.state.Symmetrised;
import groundwalk.physics.state.SymmetryProjector;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Any parametrisation, projected on a symmetry sector. The derivatives of log psi are the terms'
 * own, summed with their shares.
 */
record SymmetrisedForm(Parametrisation base, SymmetryProjector projector)
    implements Parametrisation {
  @Override
  public int size() {
    return base.size();
  }

  @Override
  public String origin() {
    return base.origin();
  }

  @Override
  public boolean isComplex() {
    return base.isComplex() || projector.coefficients().isComplex();
  }

  @Override
  public Optional<List<Integer>> fixedSigns() {
    return Optional.empty();
  }

  @Override
  public State state(double[] parameters) {
    return projector.apply(base.state(parameters));
  }

  @Override
  public StoredState stored(double[] parameters) {
    return base.stored(parameters).with(projector);
  }

  @Override
  public double[] parameters(StoredState stored) {
    return base.parameters(stored);
  }

  @Override
  public double[] start(GroundStateProblem problem, RandomStream random) {
    return base.start(problem, random);
  }

  @Override
  public double[] order(double[] fields) {
    return base.order(fields);
  }

  @Override
  public Derivatives derivatives(State state) {
    Derivatives ofTerm = base.derivatives(((Symmetrised) state).base());
    double[] ownRe = new double[size()];
    double[] ownIm = new double[isComplex() ? size() : 0];
    return (walker, re, im) -> {
      Arrays.fill(re, 0);
      Arrays.fill(im, 0);
      SymmetricWalker.forEachTerm(
          walker,
          (term, share) -> {
            ofTerm.at(term, ownRe, ownIm);
            double shareRe = share.re, shareIm = share.im;
            for (int k = 0; k < ownRe.length; k++) {
              re[k] += shareRe * ownRe[k];
            }
            for (int k = 0; k < ownIm.length; k++) {
              re[k] -= shareIm * ownIm[k];
              im[k] += shareRe * ownIm[k] + shareIm * ownRe[k];
            }
          });
    };
  }

  @Override
  public Cost cost(Operator hamiltonian) {
    return base.cost(hamiltonian).times(projector.terms());
  }
}
