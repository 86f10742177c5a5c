package groundwalk.physics.observable;

import groundwalk.core.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The c of a least-squares fit to the second Renyi entropies of a ring, S(N) = a + (c / 4) log x +
 * b (-1)^N / sqrt(x), with the chord length x. The last term is the oscillation of an isotropic
 * antiferromagnet (Calabrese, Campostrini, Essler and Nienhuis 2010).
 */
public final class CentralCharge implements Observable {
  static final Family FAMILY =
      new Family(
          "central[-_]charge",
          List.of("central-charge"),
          (name, model) -> {
            if (!model.isRing() || model.sites() < 10) {
              throw new BadInputException(
                  "central-charge needs at least 10 sites, and a Hamiltonian that is the same after a shift by one site; use renyi2:all");
            }
            return ofAllCuts(model.sites());
          });

  private final int sites;
  private final List<Integer> cuts;

  /** Turns the entropies into a, c and b. */
  private final DMatrixRMaj solver;

  private CentralCharge(int sites, List<Integer> cuts) {
    this.sites = sites;
    this.cuts = cuts;
    DMatrixRMaj terms = new DMatrixRMaj(cuts.stream().map(this::terms).toArray(double[][]::new));
    solver = new DMatrixRMaj(terms.numCols, terms.numRows);
    CommonOps_DDRM.pinv(terms, solver);
  }

  static List<Observable> ofAllCuts(int sites) {
    return of(sites, IntStream.rangeClosed(1, sites / 2).boxed().toList()).stream()
        .<Observable>map(fit -> fit)
        .toList();
  }

  /** Leaves out the shortest cuts, which other corrections spoil; nothing if too few are left. */
  public static Optional<CentralCharge> of(int sites, List<Integer> cuts) {
    List<Integer> used =
        cuts.stream().filter(cut -> Math.min(cut, sites - cut) >= Math.max(2, sites / 64)).toList();
    return used.stream().map(cut -> Math.min(cut, sites - cut)).distinct().count() < 4
        ? Optional.empty()
        : Optional.of(new CentralCharge(sites, used));
  }

  public static double chord(int sites, int cut) {
    return sites / Math.PI * Math.sin(Math.PI * cut / sites);
  }

  private double[] terms(int cut) {
    double chord = chord(sites, cut);
    return new double[] {1, Math.log(chord) / 4, (1 - 2 * (cut % 2)) / Math.sqrt(chord)};
  }

  /** The fitted a, c and b, from the entropy of each cut. */
  public double[] fit(IntToDoubleFunction entropy) {
    return solve(cuts.stream().mapToDouble(entropy::applyAsDouble).toArray());
  }

  private double[] solve(double[] entropies) {
    return CommonOps_DDRM.mult(solver, new DMatrixRMaj(entropies), null).data;
  }

  @Override
  public String name() {
    return "central-charge";
  }

  @Override
  public List<Estimator> parts() {
    return cuts.stream().flatMap(cut -> Renyi.ofFirst(cut).parts().stream()).toList();
  }

  @Override
  public double combine(double[] purities) {
    return solve(Arrays.stream(purities).map(purity -> -Math.log(purity)).toArray())[1];
  }
}
