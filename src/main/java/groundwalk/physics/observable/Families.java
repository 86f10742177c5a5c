package groundwalk.physics.observable;

import groundwalk.core.BadInputException;
import groundwalk.core.Names;
import groundwalk.physics.operator.Bonds;
import groundwalk.physics.operator.PauliSum;
import groundwalk.physics.operator.SignRule;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The observables that have names. Listing a family here makes its names known. */
public final class Families {
  private static final List<Family> FAMILIES =
      List.of(
          Correlator.ZZ,
          Correlator.SPIN,
          LatticeFactor.FAMILY,
          OrderParameter.FAMILY,
          Zz.FAMILY,
          StructureFactor.FAMILY,
          LocalOperator.ENERGY,
          LocalOperator.PAULI_STRINGS,
          Dimer.ON_A_LATTICE,
          Dimer.ON_A_RING,
          Counting.FAMILY,
          Renyi.FIRST_SITES,
          Renyi.LISTED_SITES,
          CentralCharge.FAMILY);

  /** Those from which a magnetic order is read. */
  private static final List<Family> ALONG_Z =
      List.of(
          Correlator.ZZ,
          LatticeFactor.FAMILY,
          OrderParameter.FAMILY,
          Zz.FAMILY,
          StructureFactor.FAMILY);

  public static final List<String> EXAMPLES =
      FAMILIES.stream().flatMap(family -> family.examples().stream()).toList();

  private Families() {}

  /**
   * What a name stands for: nothing if it reaches beyond the model. Each caveat follows "For NAME,
   * ".
   */
  public record Meaning(List<Observable> observables, List<String> caveats) {}

  /** With {@code former}, as {@link FormerFamilies} has it. */
  public static Meaning of(String name, QuantumSystem model, boolean former) {
    for (Family family :
        Stream.concat(FormerFamilies.ALL.stream().filter(each -> former), FAMILIES.stream())
            .toList()) {
      Matcher match = Pattern.compile(family.pattern(), Pattern.CASE_INSENSITIVE).matcher(name);
      if (match.matches() && family.serves().test(model)) {
        List<Observable> meant = family.meaning().apply(match, model);
        return new Meaning(
            meant,
            meant.isEmpty()
                ? List.of()
                : Stream.concat(
                        family.caveat().apply(match, model).stream(),
                        hiddenOrder(family, model).stream())
                    .toList());
      }
    }
    if (!LatticeFactor.hasGeometry(model)
        && name.matches("(?i)[a-z_-]+:-?\\d+(x-?\\d+){1,2}|order(:.*)?")) {
      throw new BadInputException(
          "observable "
              + BadInputException.quote(name)
              + " needs a lattice in two dimensions; give such a --lattice, or one number");
    }
    String index = name.matches(".*\\D\\d{1,9}") ? name.replaceAll(".*\\D", "") : "1";
    throw Names.unknown(
        "observable",
        name,
        EXAMPLES.stream().map(example -> example.replaceAll(":1$", ":" + index)).toList());
  }

  /**
   * Without a magnetisation, the ground state of an isotropic H is the same along every axis. A
   * projection gets there only without a sign problem.
   */
  private static Optional<String> hiddenOrder(Family family, QuantumSystem model) {
    return ALONG_Z.contains(family)
            && model.state().isOrderedInPlane()
            && Math.abs(2 * model.state().cutTo().orElse(0) - model.sites()) <= 1
            && model.hamiltonian() instanceof PauliSum sum
            && sum.bonds().filter(Bonds::isIsotropic).isPresent()
            && !SignRule.of(sum).cures()
        ? Optional.of(
            "only Z is measured, while this state has its order in the XY plane, so the ground state's order may be understated. The correlators spin:all of run do not depend on the axis.")
        : Optional.empty();
  }
}
