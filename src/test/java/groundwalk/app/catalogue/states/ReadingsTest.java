package groundwalk.app.catalogue.states;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.app.catalogue.Models;
import groundwalk.app.command.Calculations;
import groundwalk.core.BadInputException;
import groundwalk.core.Bits;
import groundwalk.core.ComplexArray;
import groundwalk.core.Inputs;
import groundwalk.core.MutableComplex;
import groundwalk.core.Source;
import groundwalk.io.NumpyWriter;
import groundwalk.job.Result;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import groundwalk.method.chain.ParameterPoint;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.model.Model;
import groundwalk.physics.state.State;
import groundwalk.physics.state.VectorState;
import groundwalk.support.Checks;
import groundwalk.support.Local;
import groundwalk.support.Numpy;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The energies of the files in src/test/resources/cases come from NumPy. */
class ReadingsTest {
  private final Map<String, byte[]> files = new HashMap<>();

  private ParameterPoint point(String job) {
    return Local.point(
        Local.settings(job),
        name ->
            files.containsKey(name)
                ? Source.of(name, files.get(name))
                : Local.file("src/test/resources/cases/" + name));
  }

  private static double energy(Model model) {
    ComplexArray amplitudes = ComplexArray.zeros(1 << model.sites(), true);
    MutableComplex log = new MutableComplex();
    for (int index = 0; index < amplitudes.length(); index++) {
      model.state().logAmplitude(Bits.ofIndex(index, model.sites()), log);
      amplitudes.setExp(index, log.re, log.im);
    }
    return new VectorState(amplitudes).expectation(model.hamiltonian());
  }

  /** The job, with the flags that its warning names. */
  private Model advised(String job) {
    String warning = point(job).model().notes().get(0);
    assertTrue(warning.startsWith("The state may be misread"), warning);
    Model model =
        point(job + " " + warning.replaceAll(".* with |\\.$", "").replaceAll("--(\\S+) ", "$1="))
            .model();
    assertEquals(List.of(), model.notes());
    return model;
  }

  @ParameterizedTest
  @CsvSource({
    "ising6.txt, log-vector.mpack, -7.7274, 1e-4",
    "ising6.txt, rbm-qubit.mpack netket-spins=qubit, -7.7274, 1e-4",
    "ising6.txt, rbm-qubit-no-root.mpack netket-spins=qubit, -7.7274, 1e-4",
    "square4x4.txt, jastrow4x4.mpack marshall-sign=on, -44.115, 1e-3",
    "ring6.txt, rbm-symmetric-old.mpack marshall-sign=on, -10.406533, 1e-6",
    "ring6.txt, rbm-symmetric.mpack marshall-sign=on, -10.406533, 1e-6",
    "ising4.txt, rbm-modphase.mpack, -4.896299, 1e-6",
    "ising4.txt, modphase-complex.mpack, -4.088955, 1e-6",
    "operator.txt, vector-savetxt.txt, -1.67015621, 1e-8",
    "ring4.txt, vector-with-energy.npz, -8, 1e-9",
    "ring4.txt, vector-sector.npy, -8, 1e-9"
  })
  void eachFileGivesItsEnergyQuietly(
      String hamiltonian, String state, double expected, double digit) {
    ParameterPoint point =
        point("observables=energy time=500 hamiltonian=" + hamiltonian + " state=" + state);
    assertEquals(expected, energy(point.model()), digit);
    assertEquals(
        state.contains("old") ? 1 : 0,
        point.model().notes().size(),
        point.model().notes().toString());
    Result sampled = Local.results(point).get(0);
    Checks.assertAgrees(expected, sampled.mean(), sampled.error() + digit, state);
  }

  @ParameterizedTest
  @CsvSource({
    "ising6.txt, rbm-qubit.mpack, -7.7274",
    "square4x4.txt, jastrow4x4.mpack, -44.115",
    "square4x4.txt, jastrow4x4.mpack marshall-sign=odd, -44.115"
  })
  void aWrongReadingNamesTheRightOne(String hamiltonian, String state, double expected) {
    assertEquals(expected, energy(advised("hamiltonian=" + hamiltonian + " state=" + state)), 1e-3);
  }

  /** Each spin keeps its own number of fermions, and the network was trained with two of each. */
  @Test
  void readingsAreComparedInThePieceThatChainsStayIn() {
    String job = "hamiltonian=hubbard.txt state=hubbard.mpack observables=energy time=2000 ";
    ParameterPoint point = point(job + "netket-spins=qubit start=11001100");
    assertEquals(List.of(), point.model().notes());
    Result sampled = Local.results(point).get(0);
    Checks.assertAgrees(-3.262851, sampled.mean(), sampled.error() + 1e-6, "energy");
    List<String> notes = point(job + "netket-spins=qubit ones=4").model().notes();
    assertTrue(notes.size() == 1 && notes.get(0).contains("falls into 2 pieces"), notes.toString());
    String advice = point(job + "start=11001100").model().notes().toString();
    assertTrue(advice.contains("but -3.26285 with --netket-spins qubit."), advice);
  }

  /**
   * Two rings of 12 sites are too large to sum. A uniform state has the energy of its piece's
   * number of unlike pairs: with k ones in a ring, 12 × 2k(12 - k) / (12 × 11) bonds that give 2.
   * The two estimates raise a false alarm once in 150, as their errors have seven degrees of
   * freedom.
   */
  @ParameterizedTest
  @CsvSource({"110000000000111111111100, 2", "101010101010101010101010, 6"})
  void aSampledEnergyStaysInThePieceOfItsStart(String start, int ones) {
    files.put(
        "h",
        IntStream.range(0, 24)
            .mapToObj(k -> "X%d X%d + Y%1$d Y%2$d".formatted(k, k / 12 * 12 + (k + 1) % 12))
            .collect(Collectors.joining("\n"))
            .getBytes(StandardCharsets.UTF_8));
    files.put("psi", NumpyWriter.archive(Map.of("kernel", Numpy.tensor(new double[276], 276))));
    Model model = point("hamiltonian=h state=psi readings=off start=" + start).model();
    QuickEnergy energy = QuickEnergy.of(model.hamiltonian(), model.state(), Bits.parse(start), 0);
    Checks.assertAgrees(
        2 * 2 * 2.0 * ones * (12 - ones) / 11, energy.mean(), energy.error(), start);
    assertTrue(energy.error() > 0 && energy.error() < 0.5);
  }

  /** A chain of unequal bonds in unequal fields has no symmetry to hide a wrong order. */
  @ParameterizedTest
  @CsvSource({
    "false, true, 2, false",
    "true, false, 2, false",
    "true, true, 4, false",
    "false, false, 2, true"
  })
  void aSectorInAnotherOrderIsFoundOut(
      boolean big, boolean descending, int claimedOnes, boolean rotated) {
    files.put(
        "h",
        IntStream.range(0, 5)
            .mapToObj(
                k ->
                    "%d * (X%d X%d + Y%2$d Y%3$d + Z%2$d Z%3$d) + 0.%1$d * Z%2$d"
                        .formatted(k + 1, k, k + 1))
            .collect(Collectors.joining("\n"))
            .getBytes(StandardCharsets.UTF_8));
    Model exact = point("hamiltonian=h ones=2").model();
    VectorState ground = exact.state().vector().orElseThrow();
    files.put(
        "psi",
        IntStream.range(0, 64)
            .map(k -> descending ? 63 - k : k)
            .map(k -> big ? Integer.reverse(k) >>> 26 : k)
            .filter(index -> Integer.bitCount(index) == 2)
            .mapToObj(
                index ->
                    ""
                        + ground.re(index)
                            * (rotated && Integer.bitCount(index & 0b101010) % 2 == 1 ? -1 : 1))
            .collect(Collectors.joining("\n"))
            .getBytes(StandardCharsets.UTF_8));
    assertEquals(
        exact.known().energy().orElseThrow(),
        energy(advised("hamiltonian=h state=psi ones=" + claimedOnes)),
        1e-9);
  }

  /** Too large to sum. NetKet's grid of extent [6, 4] counts along the second axis first. */
  @Test
  void aTransposedLatticeIsFoundOutBySampling() {
    double[] kernel = new double[24 * 23 / 2];
    Local.lattice("square", "4x6", "periodic")
        .bonds()
        .forEach(
            bond -> {
              int high = Math.max(bond.from(), bond.to());
              kernel[high * (high - 1) / 2 + Math.min(bond.from(), bond.to())] = -0.15;
            });
    files.put("psi", NumpyWriter.archive(Map.of("kernel", Numpy.tensor(kernel, kernel.length))));
    String job = "model=heisenberg lattice=square state=psi cells=";
    assertTrue(
        point(job + "6x4")
            .model()
            .notes()
            .get(0)
            .endsWith("with --marshall-sign on --site-order transposed."));
    advised(job + "6x4");
    assertEquals(List.of(), point(job + "4x6 marshall-sign=on").model().notes());
  }

  @Test
  void aSymmetricNetworkNeedsItsLatticeAndHasItsSymmetry() {
    files.put(
        "psi",
        NumpyWriter.archive(
            Map.of(
                "Dense/kernel",
                Numpy.tensor(new Random(1).doubles(16, -0.3, 0.3).toArray(), 1, 1, 16))));
    String job = "hamiltonian=square4x4.txt state=psi";
    assertTrue(
        assertThrows(BadInputException.class, () -> point(job)).getMessage().contains("--lattice"));
    State state = point(job + " lattice=square cells=4 symmetry=space-group").model().state();
    Set<Double> logs = new HashSet<>();
    MutableComplex log = new MutableComplex();
    // A pattern, shifted by one row, and transposed.
    for (String bits : List.of("1110110000101001", "1001111011000010", "1101110010100001")) {
      state.logAmplitude(Bits.parse(bits), log);
      logs.add(Math.rint(1e9 * log.re));
    }
    assertEquals(1, logs.size());
    assertEquals(
        List.of(12, 288),
        Stream.of(Lattice.ring(6), Local.lattice("square", "6x6", "periodic"))
            .map(lattice -> lattice.spaceGroup().size())
            .toList());
  }

  @Test
  void aSignWithoutSublatticesSaysSo() {
    files.put("psi", NumpyWriter.archive(Map.of("kernel", Numpy.tensor(new double[36], 36))));
    assertTrue(
        point("model=heisenberg lattice=triangular cells=3 state=psi marshall-sign=on")
            .model()
            .notes()
            .get(0)
            .contains("took the odd sites"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      log-vector.mpack   | logstate | weights_ | 'params/weights_'
      rbm-modphase.mpack | Dense_1  | Dense_2  | several layers, with 'params/Dense_0/kernel'
      vector-savetxt.txt | 8.02809  | \u0089HDF | HDF5
      vector-savetxt.txt | 8.02809  | log_psi   | holds logs
          vector-savetxt.txt | 8.02809  | nan       | is no amplitude
      """)
  void anotherKindOfFileIsNamed(String file, String from, String to, String expected) {
    files.put(
        "psi",
        new String(
                Local.file("src/test/resources/cases/" + file).bytes(1),
                StandardCharsets.ISO_8859_1)
            .replace(from, to)
            .getBytes(StandardCharsets.ISO_8859_1));
    String message =
        assertThrows(BadInputException.class, () -> point("hamiltonian=ising6.txt state=psi"))
            .getMessage();
    assertTrue(message.contains(expected), message);
  }

  /** Its chains were begun on the odd sites. */
  @Test
  void aJobStoredWithoutTheKeyKeepsItsReading() {
    Inputs inputs = name -> Local.file("src/test/resources/cases/" + name);
    Settings stored =
        Calculations.RUN
            .resolve(
                Local.settings("hamiltonian=square4x4.txt state=jastrow4x4.mpack marshall-sign=on"),
                inputs)
            .without(Keys.READINGS);
    assertEquals(
        energy(point("hamiltonian=square4x4.txt state=jastrow4x4.mpack marshall-sign=odd").model()),
        energy(Models.of(stored, inputs).get(0)));
  }

  @Test
  void aColumnThatIsNoPartOfTheAmplitudeIsNotPassedOver() {
    files.put(
        "psi",
        "# amplitude phase\n0.5 0\n0.5 3.1\n0.5 0.2\n0.5 1".getBytes(StandardCharsets.UTF_8));
    assertTrue(
        assertThrows(BadInputException.class, () -> point("hamiltonian=operator.txt state=psi"))
            .getMessage()
            .contains("'phase'"));
  }
}
