package groundwalk.physics.observable;

/** A mean over pairs of sites; of Z Z, if it is diagonal. */
public interface PairMean extends Estimator {
  /** Negative if no pair starts at this site. */
  int partner(int site, int sites);
}
