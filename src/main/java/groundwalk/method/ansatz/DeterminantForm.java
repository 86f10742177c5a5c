package groundwalk.method.ansatz;

import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/** A Jastrow factor times a determinant, which gives the signs. */
abstract class DeterminantForm extends JastrowAnsatz.Tied {
  private static final long serialVersionUID = 1L;

  private final String origin;

  /** The mean-field state that it starts from. */
  final DMatrixRMaj hopping;

  private final double[] twist;

  DeterminantForm(
      AnsatzRequest request, Translations translations, Fluxes.Hopping hopping, String origin) {
    super(request, List.of(), translations::ofSite, translations::ofCoupling);
    this.origin = origin;
    this.hopping = hopping.matrix();
    twist = Twists.array(hopping.twist(), request.problem().lattice);
  }

  @Override
  public final String origin() {
    return origin;
  }

  @Override
  public final Optional<List<Integer>> fixedSigns() {
    return Optional.empty();
  }

  @Override
  public final boolean isLogLinear() {
    return false;
  }

  @Override
  public StoredState stored(double[] parameters) {
    return super.stored(parameters).with(Twists.ARRAY, twist);
  }
}
