package groundwalk.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.core.BadInputException;
import groundwalk.core.Bits;
import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.core.Source;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.state.State;
import groundwalk.physics.state.VectorState;
import groundwalk.support.Local;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** NumPy wrote the files in src/test/resources/numpy. */
class StateFileTest {
  private static Source numpy(String name) {
    return Local.file("src/test/resources/numpy/" + name);
  }

  private static VectorState vector(Source source, BitOrder order) {
    return Local.point(
            Local.settings(
                "model=ising lattice=chain cells=3 readings=off state=psi bit-order=" + order),
            name -> source)
        .model()
        .state()
        .vector()
        .orElseThrow();
  }

  private static State network(Source source, NetKetState.Spins spins, List<Integer> signs) {
    NetKetState network = new NetKetState(source, StateFile.read(source), 3);
    return network.state(
        new NetKetState.Reading(
            spins,
            site -> site,
            List.<int[]>of(IntStream.range(0, network.sites).toArray()),
            signs));
  }

  @ParameterizedTest
  @ValueSource(strings = {"f4", "f8_big", "i8", "c8_big", "c16_row", "c16_column"})
  void readsEveryTypeOrderAndShape(String name) {
    for (BitOrder order : BitOrder.values()) {
      VectorState state = vector(numpy(name + ".npy"), order);
      assertArrayEquals(
          order == BitOrder.BIG
              ? new double[] {1, 5, 3, 7, 2, 6, 4, 8}
              : new double[] {1, 2, 3, 4, 5, 6, 7, 8},
          IntStream.range(0, 8).mapToDouble(index -> state.re(index) / state.re(0)).toArray());
      assertEquals(
          name.startsWith("c") ? 7 : 0, state.im(order == BitOrder.BIG ? 4 : 1) / state.re(0));
    }
  }

  @ParameterizedTest
  @CsvSource({"pickled, pickled", "nan, entry 1", "matrix, a row or a column"})
  void refusesWhatIsNoState(String name, String expected) {
    String message =
        assertThrows(BadInputException.class, () -> vector(numpy(name + ".npy"), BitOrder.LITTLE))
            .getMessage();
    assertTrue(message.contains(expected), message);
  }

  @ParameterizedTest
  @CsvSource({"1073741824, cut off", "99999999999, the limit"})
  void aHeaderIsNotBelieved(String length, String expected) {
    String file =
        new String(numpy("f4.npy").bytes(1), StandardCharsets.ISO_8859_1)
            .replace("(8,), }" + " ".repeat(length.length() - 1), "(" + length + ",), }");
    String message =
        assertThrows(
                BadInputException.class,
                () -> StateFile.read(Source.of("huge", file.getBytes(StandardCharsets.ISO_8859_1))))
            .getMessage();
    assertTrue(message.contains(expected), message);
  }

  @Test
  void deepMapsAreRefused() {
    byte[] bytes = "\u0081\u00a1a".repeat(100_000).getBytes(StandardCharsets.ISO_8859_1);
    assertTrue(
        assertThrows(BadInputException.class, () -> StateFile.read(Source.of("deep", bytes)))
            .getMessage()
            .contains("nest"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "numpy/c16_row.npy",
        "numpy/rbm.npz",
        "reference/models/rbm.mpack",
        "reference/models/jastrow.mpack",
        "cases/rbm-modphase.mpack",
        "cases/rbm-symmetric.mpack",
        "cases/rbm-qubit-no-root.mpack"
      })
  void everyCutIsRefusedAndDamageNeverCrashes(String name) {
    byte[] bytes = Local.file("src/test/resources/" + name).bytes(1);
    for (int length = 0; length < bytes.length; length++) {
      Source cut = Source.of("cut", Arrays.copyOf(bytes, length));
      assertThrows(BadInputException.class, () -> StateFile.read(cut), "length " + length);
    }
    Damage.neverCrashes(
        bytes,
        RandomStream.stream(1, name),
        1000,
        source -> network(source, NetKetState.Spins.CURRENT, List.of()));
  }

  @ParameterizedTest
  @CsvSource({"CURRENT, 1, -1", "OLD, -1, 1", "QUBIT, 0, 1"})
  void anRbmIsNetKetsFormulaInEveryConvention(NetKetState.Spins spins, int zero, int one) {
    State state = network(numpy("rbm.npz"), spins, List.of(1));
    IntFunction<Complex> psi =
        index -> {
          int[] s =
              IntStream.range(0, 3).map(site -> ((index >> site) & 1) == 0 ? zero : one).toArray();
          Complex value =
              new Complex(Math.exp(0.1 * s[0] - 0.4 * s[2]) * ((index & 2) == 0 ? 1 : -1));
          for (int unit = 0; unit < 2; unit++) {
            Complex angle = new Complex(unit == 0 ? 0.3 : -0.2);
            for (int site = 0; site < 3; site++) {
              angle = angle.add(new Complex(2 * site + unit, 1).multiply(s[site] / 10.0));
            }
            value = value.multiply(angle.cosh());
          }
          return value;
        };
    MutableComplex ratio = new MutableComplex();
    for (int index = 1; index < 8; index++) {
      state
          .walker(new byte[3])
          .ratio(new Flips(3).setDifference(new byte[3], Bits.ofIndex(index, 3)), ratio);
      assertEquals(
          0,
          psi.apply(index).divide(psi.apply(0)).subtract(new Complex(ratio.re, ratio.im)).abs(),
          1e-13);
    }
  }
}
