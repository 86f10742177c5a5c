package groundwalk.model;

/** A walker that can list the rates of all exchanges between neighbours on the ring at once. */
public interface NeighbourRates {
  /** Entry k is for sites k and k + 1, up to one constant factor. */
  void neighbourRates(double[] rates);
}
