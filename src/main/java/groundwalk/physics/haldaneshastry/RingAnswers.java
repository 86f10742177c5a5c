package groundwalk.physics.haldaneshastry;

import groundwalk.physics.observable.ExactAnswers;
import groundwalk.physics.operator.PauliString;
import java.util.OptionalDouble;

/** The ring's closed forms. */
public final class RingAnswers implements ExactAnswers {
  private final HaldaneShastry model;
  private final int sites;

  RingAnswers(HaldaneShastry model) {
    this.model = model;
    sites = model.sites();
  }

  @Override
  public boolean isGroundState() {
    return true;
  }

  @Override
  public boolean isSinglet() {
    return true;
  }

  @Override
  public boolean mixes() {
    return true;
  }

  @Override
  public OptionalDouble spectralGap() {
    return OptionalDouble.of(Math.PI * Math.PI / (2 * sites));
  }

  /** The ground energy is larger in size than the top of the spectrum. */
  @Override
  public OptionalDouble norm() {
    return OptionalDouble.of(-energy().orElseThrow());
  }

  /** The mean number of jumps in a unit of time. */
  public double jumpRate() {
    Ring tables = model.ring();
    double rate = 0;
    for (int d = 1; d < sites; d += 2) {
      rate += Math.PI * Math.PI / sites / tables.chord[d] * Math.abs(tables.correlator(d));
    }
    return rate;
  }

  @Override
  public OptionalDouble energy() {
    return OptionalDouble.of(-Math.PI * Math.PI * (sites + 5.0 / sites) / 24);
  }

  /** Four times the paper's two-point formula, which holds for S = Z / 2. */
  @Override
  public OptionalDouble zz(int distance) {
    return OptionalDouble.of(model.ring().correlator(distance));
  }

  /** The state is a singlet: odd strings vanish, and XX and YY equal ZZ. */
  @Override
  public OptionalDouble value(PauliString pauli) {
    String letters = pauli.letters();
    if (pauli.weight() == 2 && letters.charAt(0) == letters.charAt(1)) {
      return zz(pauli.site(1) - pauli.site(0));
    }
    boolean vanishes =
        "XYZ".chars().anyMatch(axis -> letters.chars().filter(c -> c != axis).count() % 2 == 1);
    return vanishes ? OptionalDouble.of(0) : OptionalDouble.empty();
  }
}
