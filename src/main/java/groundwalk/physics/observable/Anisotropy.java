package groundwalk.physics.observable;

import groundwalk.physics.operator.Bonds;
import groundwalk.physics.operator.Fillings;
import groundwalk.physics.operator.Operator;
import groundwalk.physics.operator.PauliSum;
import groundwalk.physics.operator.SignRule;
import groundwalk.physics.state.Walker;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * The diagonal part of an isotropic H less a third of the whole, whose mean in a singlet is zero.
 */
public record Anisotropy(List<Estimator> parts, double constant) implements Observable {
  /**
   * Nothing unless the sector's ground state is a singlet, by the theorem of Lieb and Mattis
   * (1962).
   */
  public static Optional<Observable> of(QuantumSystem model, OptionalInt ones) {
    if (!(model.hamiltonian() instanceof PauliSum sum)
        || 2 * ones.orElse(0) != model.sites()
        || sum.bonds().filter(Bonds::isIsotropic).isEmpty()
        || Fillings.piecesOf(sum, model.sites()).size() > 1) {
      return Optional.empty();
    }
    SignRule rule = SignRule.of(sum);
    return rule.cures() && 2 * rule.sites().size() == model.sites()
        ? Optional.of(
            new Anisotropy(
                List.of(new Diagonal(sum), LocalOperator.of("energy", sum, model.known().energy())),
                sum.constant()))
        : Optional.empty();
  }

  @Override
  public String name() {
    return "anisotropy";
  }

  @Override
  public double combine(double[] means) {
    return means[0] - constant - (means[1] - constant) / 3;
  }

  private record Diagonal(Operator hamiltonian) implements Sampled {
    @Override
    public String name() {
      return "diagonal";
    }

    @Override
    public double magnitude() {
      return hamiltonian.magnitude();
    }

    @Override
    public double value(List<Walker> replicas) {
      return hamiltonian.diagonal(replicas.get(0).bits());
    }
  }
}
