package groundwalk.app.catalogue.states;

import groundwalk.core.BadInputException;
import groundwalk.core.Typography;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.KeyList;
import groundwalk.job.keys.Settings;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.lattice.Supercell;
import groundwalk.physics.model.NamedSymmetries;
import groundwalk.physics.model.PauliTerms;
import groundwalk.physics.operator.QuantumNumber;
import groundwalk.physics.operator.QuantumNumbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the symmetry sector that a job names. */
public final class SymmetryKeys {
  public static final KeyList KEYS = new KeyList();
  public static final Key MOMENTUM =
      KEYS.declare(
          Key.Kind.BITS,
          "momentum",
          "Q",
          null,
          "The momentum of the state, as in 2x2, in the units of structure-factor.");
  public static final Key SPIN_FLIP =
      KEYS.declare(
          NamedSymmetries.SPIN_FLIP,
          "PARITY",
          null,
          "even or odd: the sign of the state when every spin is flipped.");
  public static final Key CHARACTER =
      KEYS.declare(
          Key.Kind.ASSIGNMENTS,
          "character",
          "CHI",
          null,
          "Its character in the point group: A1, A2, B1 or B2, or eigenvalues as in C4=-1,Mx=1.");

  private static final Pattern MULLIKEN = Pattern.compile("(?i)([AB])_?([12])?");
  private static final Pattern EIGENVALUE =
      Pattern.compile("(?i)(\\S+?) *= *(?:(\\+?1|even)|(-1|odd)|(-?\\d{1,3})/([1-9]\\d{0,2}))");

  private SymmetryKeys() {}

  /** A model without a lattice is taken as a ring. */
  static QuantumNumbers read(
      PauliTerms terms, @Nullable Lattice given, @Nullable Integer ones, Settings settings) {
    QuantumNumbers numbers = QuantumNumbers.none(terms.sites());
    if (KEYS.stream().noneMatch(settings::has)) {
      return numbers;
    }
    Lattice lattice = given == null ? Lattice.ring(terms.sites()) : given;
    if (settings.has(MOMENTUM)) {
      numbers = numbers.with(momentum(terms, lattice, settings));
    }
    if (settings.has(SPIN_FLIP)) {
      numbers = numbers.with(List.of(spinFlip(terms, ones, settings)));
    }
    if (settings.has(CHARACTER)) {
      numbers = withCharacter(numbers, terms, lattice, settings);
    }
    if (numbers.character().isEmpty()) {
      throw new BadInputException(
          "the symmetry group of "
              + terms.sites()
              + " sites is too large to sum over; leave out --momentum");
    }
    return numbers;
  }

  private static List<QuantumNumber> momentum(
      PauliTerms terms, Lattice lattice, Settings settings) {
    Supercell cells = lattice.cells();
    String text = Typography.plain(settings.text(MOMENTUM)).toLowerCase(Locale.ROOT);
    int[] given =
        text.matches("-?\\d{1,6}(x-?\\d{1,6}){0,2}")
            ? Stream.of(text.split("x", -1)).mapToInt(Integer::parseInt).toArray()
            : new int[0];
    int[] wave = Arrays.copyOf(given, cells.dimension());
    if (cells.generators().isEmpty()) {
      throw new BadInputException(
          "this lattice has no translations, and so no momentum; give a periodic --boundary, or remove --momentum");
    }
    if ((given.length < wave.length && !text.equals("0"))
        || IntStream.range(0, given.length)
            .anyMatch(
                axis -> given[axis] != 0 && (axis >= wave.length || !cells.isPeriodic(axis)))) {
      throw settings.refusal(
          MOMENTUM,
          "the whole turns of the phase along each axis, and 0 along an open one; "
              + Supercell.name(
                  cells.coordinates(axis -> cells.isPeriodic(axis) ? cells.extent(axis) / 2 : 0))
              + " is an example"
              + (lattice.unit().layers().size() > 1
                  ? ", and --character gives the parity between legs or layers"
                  : ""));
    }
    List<QuantumNumber> numbers = NamedSymmetries.momentum(lattice, wave);
    if (!numbers.stream().allMatch(number -> terms.isSymmetric(number.symmetry()::image))) {
      throw new BadInputException(
          "the Hamiltonian changes under translations, so its states have no momentum; remove --momentum");
    }
    return numbers;
  }

  private static QuantumNumber spinFlip(
      PauliTerms terms, @Nullable Integer ones, Settings settings) {
    if (!settings.text(SPIN_FLIP).matches("(?i)even|odd|[+-]?1")) {
      throw settings.refusal(SPIN_FLIP, "even or odd");
    }
    if (!terms.hasSpinFlipSymmetry()) {
      throw new BadInputException(
          "the Hamiltonian changes when every spin is flipped; remove --spin-flip");
    }
    if (ones != null && 2 * ones != terms.sites()) {
      throw new BadInputException(
          "flipping every spin turns %d ones into %d; --spin-flip needs half the bits to be 1"
              .formatted(ones, terms.sites() - ones));
    }
    return NamedSymmetries.spinFlip(terms.sites())
        .withTurns(settings.text(SPIN_FLIP).matches("(?i)odd|-1") ? 0.5 : 0);
  }

  /** Only the operations that keep the momentum have a character. */
  private static QuantumNumbers withCharacter(
      QuantumNumbers numbers, PauliTerms terms, Lattice lattice, Settings settings) {
    List<QuantumNumber> group =
        NamedSymmetries.littleGroup(NamedSymmetries.pointGroup(terms, lattice), numbers);
    if (group.isEmpty()) {
      throw new BadInputException(
          "no rotation or reflection keeps this Hamiltonian"
              + (settings.has(MOMENTUM) ? " and momentum" : "")
              + "; remove --character");
    }
    String wanted =
        "eigenvalues, as in %s=-1, of any of the operations %s"
            .formatted(
                group.get(0).name(),
                group.stream().map(QuantumNumber::name).collect(Collectors.joining(", ")));
    Matcher label = MULLIKEN.matcher(settings.text(CHARACTER));
    List<Optional<QuantumNumber>> named = new ArrayList<>();
    if (label.matches()) {
      named.add(first(group, "C\\d", label.group(1).equalsIgnoreCase("A") ? 0 : 0.5));
      if (label.group(2) != null) {
        named.add(first(group, "M(x|y|@\\d+)", label.group(2).equals("1") ? 0 : 0.5));
      }
    } else {
      for (String item : settings.list(CHARACTER)) {
        Matcher own = EIGENVALUE.matcher(Typography.plain(item));
        named.add(
            !own.matches()
                ? Optional.empty()
                : first(
                    group,
                    "(?i)" + Pattern.quote(own.group(1)),
                    own.group(2) != null
                        ? 0
                        : own.group(3) != null
                            ? 0.5
                            : Double.parseDouble(own.group(4)) / Integer.parseInt(own.group(5))));
      }
    }
    if (named.contains(Optional.empty())) {
      throw settings.refusal(CHARACTER, wanted);
    }
    QuantumNumbers all = numbers.with(named.stream().flatMap(Optional::stream).toList());
    if (all.character().isEmpty()) {
      throw settings.refusal(
          CHARACTER, "values that one state can have together; the choice is among " + wanted);
    }
    return all;
  }

  private static Optional<QuantumNumber> first(
      List<QuantumNumber> group, String name, double turns) {
    return group.stream()
        .filter(own -> own.name().matches(name))
        .findFirst()
        .map(own -> own.withTurns(turns));
  }
}
