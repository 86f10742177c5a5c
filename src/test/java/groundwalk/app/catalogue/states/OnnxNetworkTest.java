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
import groundwalk.core.Json;
import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.job.Calculation;
import groundwalk.job.Job;
import groundwalk.job.Method;
import groundwalk.job.Result;
import groundwalk.job.Setup;
import groundwalk.physics.model.Model;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.state.BatchWalker;
import groundwalk.physics.state.ForwardingWalker;
import groundwalk.physics.state.LocalValue;
import groundwalk.physics.state.Prefetch;
import groundwalk.physics.state.VectorState;
import groundwalk.spark.store.InputFiles;
import groundwalk.support.Checks;
import groundwalk.support.Local;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The networks and their energies come from export.py, which sums over all strings in PyTorch. */
class OnnxNetworkTest {
  private static final String FOLDER = "src/test/resources/onnx/";
  private static final String SQUARE =
      "model=heisenberg lattice=square cells=4x4 j2=0.5 ones=8 amplitude-microseconds=100 state="
          + FOLDER;
  private static final String LADDER =
      "model=heisenberg lattice=ladder cells=6 ones=6 amplitude-microseconds=100 state=" + FOLDER;
  private static final Inputs FILES = new InputFiles(new Configuration(false));

  @TempDir Path scratch;

  private static double answer(String network, String name) throws IOException {
    return Json.parse(Files.readString(Path.of(FOLDER, "answers.json")))
        .orElseThrow()
        .get(network)
        .get(name)
        .asDouble();
  }

  private static Model model(String job) {
    return Models.of(Models.withDefaults(Local.settings(job), Models.RUN_KEYS, FILES), FILES)
        .get(0);
  }

  private static double summedEnergy(Model model) {
    ComplexArray logs = ComplexArray.zeros(1 << model.sites(), true);
    model
        .state()
        .logAmplitudes(
            IntStream.range(0, logs.length())
                .mapToObj(index -> Bits.ofIndex(index, model.sites()))
                .toList(),
            logs);
    return new VectorState(logs.exponentials()).expectation(model.hamiltonian());
  }

  @ParameterizedTest
  @CsvSource({
    "rbm, marshall-sign=on",
    "cnn, marshall-sign=off",
    "attention, site-order=same",
    "legs, netket-spins=qubit marshall-sign=on"
  })
  void everyKindOfExportGivesItsEnergyQuietly(String network, String keys) throws IOException {
    Model model = model((network.equals("legs") ? LADDER : SQUARE) + network + ".onnx " + keys);
    assertEquals(answer(network, "energy"), summedEnergy(model), 1e-5);
    assertEquals(List.of(), model.notes());
  }

  @ParameterizedTest
  @CsvSource({
    "rbm, ones=8, --marshall-sign on",
    "cnn, marshall-sign=on, --marshall-sign off",
    "legs, marshall-sign=on, --netket-spins qubit",
    "legs, netket-spins=qubit marshall-sign=on site-order=same, --site-order by-sublattice"
  })
  void aWrongReadingIsToldByItsEnergy(String network, String keys, String advice) {
    String notes =
        model((network.equals("legs") ? LADDER : SQUARE) + network + ".onnx " + keys)
            .notes()
            .toString();
    assertTrue(notes.contains("may be misread") && notes.contains(advice), notes);
  }

  @Test
  @Tag("system")
  void everyCommandAgreesWithBruteForce() throws IOException {
    String job =
        SQUARE
            + "rbm.onnx marshall-sign=1,3,4,6,9,11,12,14 readings=off observables=energy chains=8 burn-in=16 ";
    assertAgrees(
        "energy",
        Local.job(Calculations.RUN, Local.settings(job + "time=400"), FILES).results().get(0));
    assertAgrees(
        "lanczos",
        Local.job(Calculations.LANCZOS, Local.settings(job + "time=128 lanczos-steps=1"), FILES)
            .results()
            .get(1));
    assertAgrees(
        "fixed_node",
        Local.projected(Local.settings(job + "time=64 walkers=32 chains=4"), FILES).get(0));
  }

  private static void assertAgrees(String name, Result result) throws IOException {
    assertTrue(result.error() < 0.04, result.toString());
    Checks.assertAgrees(answer("rbm", name), result.mean(), result.error(), name);
  }

  /** The last state is summed over the translations, with the momentum of the ground state. */
  @ParameterizedTest
  @ValueSource(strings = {"cnn.onnx", "attention.onnx", "rbm.onnx momentum=0x0"})
  void ratiosAreTheSameAloneInABatchAndFetchedAhead(String state) {
    Model model = model(SQUARE + state + " readings=off");
    byte[] bits = model.state().randomStart(RandomStream.stream(1, state));
    Flips move =
        new Flips(16)
            .setPair(
                0,
                IntStream.range(0, 16)
                    .filter(site -> bits[site] != bits[0])
                    .findFirst()
                    .orElseThrow());
    for (boolean ahead : List.of(false, true)) {
      BatchWalker walker = (BatchWalker) model.state().walker(bits);
      new LocalValue(model.hamiltonian(), walker).evaluate();
      if (ahead) {
        Prefetch prefetch = new Prefetch();
        prefetch.add((BatchWalker) model.state().walker(Bits.neel(16)), move, model.hamiltonian());
        prefetch.add(walker, move, model.hamiltonian());
        prefetch.evaluate();
      }
      walker.move(move);
      MutableComplex batched = new LocalValue(model.hamiltonian(), walker).evaluate();
      MutableComplex single =
          new LocalValue(model.hamiltonian(), new ForwardingWalker(walker)).evaluate();
      assertEquals(single.re, batched.re, 1e-3);
      assertEquals(single.im, batched.im, 1e-3);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      rbm.onnx cells=6x4 ones=12 | has 16 qubits
      cnn.onnx cells=8x2         | shape 1x4x4, which is not that of these cells
      bad-operator.onnx          | Frobnicate
      bad-domain.onnx            | com.microsoft::Gelu' is unknown
      bad-double.onnx            | in single precision
      bad-columns.onnx           | the shape [15, 3]
      bad-rows.onnx              | the shape [2, 15]
      bad-nan.onnx               | NaN
      bad-dropout.onnx           | differently when asked twice
      bad-batch.onnx             | depends on the others in the batch
      invariant.onnx momentum=1x0 | no part with momentum 1x0
      absent.onnx                | no such file
      rbm.onnx symmetry=none     | only to NetKet's
      """)
  void aBadNetworkIsRefusedByItsCause(String state, String expected) {
    assertRefused(expected, SQUARE + state);
  }

  private static void assertRefused(String expected, String job) {
    String message = assertThrows(BadInputException.class, () -> model(job)).getMessage();
    assertTrue(message.contains(expected) && message.lines().count() == 1, message);
  }

  @Test
  void weightsComeOnlyFromBesideTheFile() throws IOException {
    Path folder = Files.createDirectory(scratch.resolve("net"));
    Path file = Files.copy(Path.of(FOLDER, "attention.onnx"), folder.resolve("a.onnx"));
    String job = SQUARE + " state=" + file;
    assertRefused("needs its external weights", job);
    Path outside = Files.copy(Path.of(FOLDER, "attention.data"), scratch.resolve("ention.data"));
    Path link = Files.createSymbolicLink(folder.resolve("attention.data"), outside);
    assertRefused("no plain file of that folder", job);
    Files.delete(link);
    Files.write(link, new byte[100]);
    assertRefused("cut off", job);
    String text = Files.readString(file, StandardCharsets.ISO_8859_1);
    for (String location : List.of("../ention.data", "/attention.dat")) {
      Files.writeString(
          file, text.replace("attention.data", location), StandardCharsets.ISO_8859_1);
      assertRefused("only from a file beside it", job);
    }
    try (RandomAccessFile large = new RandomAccessFile(file.toFile(), "rw")) {
      large.setLength(257L << 20);
    }
    assertRefused("256 MiB", job);
    assertRefused(
        "looks like an ONNX network",
        SQUARE.replace("amplitude-microseconds=100 ", "")
            + " state="
            + Files.copy(Path.of(FOLDER, "cnn.onnx"), scratch.resolve("cnn")));
  }

  @Test
  void aNetworkThatIsSymmetricButForRoundingIsNotSummedAgain() {
    assertEquals(1, model(SQUARE + "invariant.onnx momentum=0x0 readings=off").state().summands());
  }

  /** This network has the translations already, so its sum in a sector has few terms. */
  @ParameterizedTest
  @CsvSource({"8,", "32,", "512,", "8, momentum=0x0 spin-flip=even"})
  void defaultLengthsFollowTheCost(int microseconds, String sector) {
    for (Calculation command :
        List.of(Calculations.RUN, Calculations.LANCZOS, Calculations.PROJECT)) {
      assertTakesMinutes(command, microseconds + (sector == null ? "" : " " + sector));
    }
  }

  /** Only the first point can afford two steps, and so it is the costlier one. */
  @Test
  void theDefaultLengthOfASweepIsThatOfItsCostliestPoint() {
    assertTakesMinutes(Calculations.LANCZOS, "64 j2=0,0.5");
  }

  /** The stronger field makes 16 times as many jumps in the same chain time. */
  @Test
  void aSweepOfTheFieldIsSizedByItsFastestChain() {
    String keys =
        "model=ising lattice=square cells=4x4 readings=off amplitude-microseconds=64 field=0.25,4 state=%scnn.onnx";
    Job job =
        Job.of(Calculations.RUN.begin(Local.settings(keys.formatted(FOLDER)), FILES), List.of());
    double seconds = seconds(job, 1);
    assertTrue(seconds > 8 * seconds(job, 0));
    assertTrue(seconds > 50 && seconds < 500, "it takes " + seconds);
  }

  private static double seconds(Job job, int point) {
    Method method = job.points().get(point);
    return method.pace().cost() * method.length(job.settings()) * job.chains();
  }

  private static void assertTakesMinutes(Calculation command, String costAndKeys) {
    Setup setup =
        command.begin(
            Local.settings(SQUARE + "cnn.onnx readings=off amplitude-microseconds=" + costAndKeys),
            FILES);
    Job job = Job.of(setup, List.of());
    double seconds = seconds(job, 0);
    assertTrue(seconds > 50 && seconds < 500, command.command() + " takes " + seconds);
    assertTrue(job.points().get(0).pilot().shortcut().isPresent());
  }
}
