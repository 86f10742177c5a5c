package groundwalk.app.catalogue.states;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.core.BadInputException;
import groundwalk.core.Bits;
import groundwalk.core.ComplexArray;
import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.physics.exact.Spectrum;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.lattice.PointGroup;
import groundwalk.physics.model.GroundStateProblem;
import groundwalk.physics.model.Model;
import groundwalk.physics.model.NamedSymmetries;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.operator.Symmetry;
import groundwalk.physics.state.BatchWalker;
import groundwalk.physics.state.State;
import groundwalk.physics.state.VectorState;
import groundwalk.physics.state.Walker;
import groundwalk.support.Local;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Symmetry sectors by diagonalisation, against independent answers. */
class SymmetryKeysTest {
  private static Model exact(String job) {
    return Local.point("model=heisenberg observables=energy " + job).model();
  }

  private static double energy(String job) {
    return exact(job).known().energy().orElseThrow();
  }

  /** The energies are those of a separate diagonalisation with SciPy. */
  @ParameterizedTest
  @CsvSource({
    "0x0, even, -8.457923351394863",
    "0x0, odd, -6.811078240260518",
    "2x0, even, -7.627830262529646",
    "2x0, odd, -7.330058654853129",
    "2x2, even, -6.49362196977432",
    "2x2, odd, -7.592768213371339",
    "1x0, even, -7.559821355304139",
    "1x0, odd, -6.87750663240576",
    "1x1, even, -6.975317591327382",
    "1x1, odd, -6.770305630037062"
  })
  void theSectorsOfTheFrustratedSquareHaveTheirLevels(String momentum, String flip, double lowest) {
    assertEquals(
        lowest,
        energy("lattice=square cells=4x4 j2=0.5 momentum=" + momentum + " spin-flip=" + flip),
        1e-9);
  }

  /**
   * One flipped spin has the energy N/2 - 2 + cos qx + cos qy on the square lattice, and the
   * amplitude exp(i q.r).
   */
  @ParameterizedTest
  @CsvSource({
    "4x3, 1x2, 0.25, 0.6666666666666666",
    "4x3, -1x0, -0.25, 0",
    "3x1/-1x3, 1x0, 0.3, 0.1"
  })
  void oneMagnonIsAPlaneWave(String cells, String momentum, double alongX, double alongY) {
    Model model = exact("lattice=square ones=1 cells=" + cells + " momentum=" + momentum);
    assertEquals(
        model.sites() / 2.0 - 2 + Math.cos(2 * Math.PI * alongX) + Math.cos(2 * Math.PI * alongY),
        model.known().energy().orElseThrow(),
        1e-9);
    MutableComplex ratio = new MutableComplex();
    model
        .state()
        .walker(Bits.ofIndex(1, model.sites()))
        .ratio(
            new Flips(2).setPair(0, model.lattice().orElseThrow().shifted(0, new int[] {1, 0})),
            ratio);
    assertEquals(Math.cos(2 * Math.PI * alongX), ratio.re, 1e-7);
    assertEquals(Math.sin(2 * Math.PI * alongX), ratio.im, 1e-7);
  }

  /**
   * On one open square, H = (S^2 - S_A^2 - S_B^2) / 2 for its two diagonals A and B. The two
   * singlets are an s wave and a d wave.
   */
  @ParameterizedTest
  @CsvSource({
    "character=A1, -2",
    "character=B spin-flip=even, 0",
    "character=C4=-1 spin-flip=odd, -1",
    "character=C4=1/4, 0"
  })
  void aPlaquetteHasItsCharacters(String keys, double lowest) {
    assertEquals(lowest, energy("lattice=square cells=2x2 boundary=open " + keys), 1e-9);
  }

  /** The orders of the groups, without the rotations that a name leaves to products. */
  @ParameterizedTest
  @CsvSource({
    "chain cells=8, 2, Mx",
    "square cells=4x4, 8, C4 C2 Mx My M@45 M@135",
    "square cells=4x3 boundary=open, 4, C2 Mx My",
    "square cells=3x1/-1x3, 4, C4 C2",
    "triangular cells=4x4, 12, C6 C3 C2 Mx My M@30 M@60 M@120 M@150",
    "kagome cells=3x3, 12, C6",
    "honeycomb cells=3x3, 12, C6",
    "ladder cells=6, 4, C2 Mx My",
    "cubic cells=3x3x3, 48, C4 C4x C4y",
    "pyrochlore cells=3x3x3, 48, C4",
    "square cells=4x4 disorder=0.1, 1, ''"
  })
  void thePointGroupComesFromTheModel(String lattice, int order, String names) {
    GroundStateProblem problem = Local.problem("model=heisenberg lattice=" + lattice);
    Lattice own = Objects.requireNonNull(problem.lattice);
    List<PointGroup.Operation> found = NamedSymmetries.pointGroup(problem.terms, own);
    assertTrue(
        found.stream()
            .map(PointGroup.Operation::name)
            .collect(Collectors.joining(" "))
            .startsWith(names),
        found.stream().map(PointGroup.Operation::name).toList().toString());
    List<Symmetry> generators =
        Stream.concat(own.translations().stream(), found.stream().map(PointGroup.Operation::images))
            .map(Symmetry::permutation)
            .toList();
    assertEquals(
        order * own.translations().size(),
        Symmetry.group(problem.sites, generators, 10_000).orElseThrow().size());
  }

  @Test
  void theRoundingOfSinglePrecisionIsNoPartInASector() {
    GroundStateProblem problem =
        Local.problem("model=heisenberg lattice=chain cells=9 ones=1 momentum=0");
    String message =
        assertThrows(BadInputException.class, () -> problem.withFormula(standingWave(0)))
            .getMessage();
    assertTrue(message.contains("no part with momentum 0"), message);
    assertEquals(9, problem.withFormula(standingWave(1e-4)).state().summands());
  }

  @Test
  void aNetworkThatMasksSomeStringsKeepsItsPartInASector() {
    GroundStateProblem problem =
        Local.problem("model=heisenberg lattice=chain cells=9 ones=4 momentum=0");
    assertEquals(9, problem.withFormula(new Masked(9)).state().summands());
  }

  /** Uniform where the first bit is 0, with a network's stand-in for zero elsewhere. */
  private record Masked(int sites) implements State {
    @Override
    public Walker walker(byte[] bits) {
      return new BatchWalker(this, bits);
    }

    @Override
    public byte[] randomStart(RandomStream random) {
      return Bits.random(sites, random);
    }

    @Override
    public void logAmplitude(byte[] bits, MutableComplex result) {
      result.set(-1e9 * bits[0], 0);
    }

    @Override
    public boolean isBatched() {
      return true;
    }
  }

  /** One magnon on a ring of 9, with this much of the uniform state. Each entry is an ulp off. */
  private static VectorState standingWave(double uniform) {
    ComplexArray amplitudes = ComplexArray.zeros(1 << 9, false);
    for (int site = 0; site < 9; site++) {
      amplitudes.re[1 << site] =
          Math.nextUp((float) (uniform + Math.cos(2 * Math.PI * site / 9 + 0.3)));
    }
    return new VectorState(amplitudes);
  }

  @Test
  void theGapsCommandStaysWithinTheSector() {
    // Two magnons of the XY ring are free fermions with half-integer momenta, and those of total
    // momentum zero come in opposite pairs.
    Spectrum spectrum = Spectrum.of(exact("lattice=chain cells=8 delta=0 ones=2 momentum=0"));
    assertEquals(2 * Math.cos(7 * Math.PI / 8), spectrum.energy(), 1e-9);
    assertEquals(2 * Math.cos(5 * Math.PI / 8) - spectrum.energy(), spectrum.gap(), 1e-9);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "lattice=square cells=4x2 momentum=1 | along each axis",
        "lattice=square cells=4x2 momentum=pi | whole turns",
        "lattice=square cells=4x3 boundary=periodic,open momentum=0x1 | 0 along an open one",
        "lattice=square cells=4x3 boundary=open momentum=0x0 | no translations",
        "lattice=chain cells=8 disorder=0.2 momentum=0 | changes under translations",
        "lattice=chain cells=9 spin-flip=even | half the bits",
        "lattice=chain cells=8 field-z=0.1 spin-flip=even | every spin is flipped",
        "lattice=chain cells=8 spin-flip=up | even or odd",
        "lattice=chain cells=8 momentum=1 character=Mx=1 | no rotation or reflection",
        "lattice=square cells=4x4 momentum=2x0 character=C4=1 | C2, Mx, My",
        "lattice=square cells=4x4 character=C4=1,C2=-1 | together",
        "lattice=chain cells=8 ones=0 momentum=1 | no state"
      })
  void impossibleSectorsAreRefused(String job, String expected) {
    String message = assertThrows(BadInputException.class, () -> exact(job)).getMessage();
    assertTrue(message.contains(expected), message);
  }
}
