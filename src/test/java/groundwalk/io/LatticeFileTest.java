package groundwalk.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.core.BadInputException;
import groundwalk.core.RandomStream;
import groundwalk.core.Source;
import groundwalk.physics.lattice.UnitCell;
import groundwalk.support.Local;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LatticeFileTest {
  private static final String HEAD = "vectors = [[1, 0], [0, 1]]|sites = [[0, 0], [0.5, 0.5]]|";

  /** With | between its lines. */
  private static UnitCell read(String text) {
    return LatticeFile.read(
        Source.of("cell.toml", text.replace('|', '\n').getBytes(StandardCharsets.UTF_8)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      value = {
        HEAD
            + "bonds = [|[0, 1, [0, 0]],|# a comment||[0, 2, [0, 0]]] ; line 7: the bond leads to site 2",
        HEAD
            + "bonds = [|[0, 1, [1, 0], 'a'],|[1, 0, [-1, 0], 'b']] ; line 5: this bond is given twice, first on line 4",
        HEAD + "bonds = [[1, 1, [0, 0]]] ; line 3: the bond joins site 1 to itself",
        HEAD + "bonds = [[0, 1, [0]]] ; line 3: give a bond's offset",
        HEAD + "bonds = [[0, 1, [0.5, 0]]] ; line 3: the offset 0.5",
        HEAD + "bonds = [[0, 1]] ; line 3: give a bond as two sites",
        HEAD + "bonds = [[0, 1, [0, 0], '<b>']] ; line 3: '<b>' is no name",
        HEAD + "bond = [] ; line 3: unknown key 'bond'",
        HEAD + "[couplings]|j1 = 1|jd = 2 ; line 5: unknown kind of bond 'jd'",
        HEAD + "couplings = { j1 = [1, 2] } ; line 3: give a coupling as one number",
        HEAD + "couplings = { j1 = nan } ; line 3: 'NaN' is no number",
        HEAD + "couplings = { j1 = '1/0' } ; line 3: '1/0' is no number",
        "vectors = [[1, 0], [2, 0]]|sites = [[0, 0]] ; line 1: the vectors are not independent",
        "vectors = [[1, 0], [0, 1]]|sites = [[0, 0],|[1, 0]] ; line 3: site 1 lies where site 0",
        "vectors = [[1, 0], [0, 1]] ; it has no sites",
        "Interactions = [|['J1', 'SdotS', 0, 1],|] ; xdiag",
        "basis:|  number_spins: 4|hamiltonian:|  terms:|    - sites: [[0, 1], [1, 2]] ; YAML"
      })
  void aMistakeIsNamedWithItsLine(String text, String expected) {
    String message = assertThrows(BadInputException.class, () -> read(text)).getMessage();
    assertTrue(message.contains(expected), message);
  }

  @Test
  void withoutBondsTheNearestNeighboursAreJoinedAndThreeDigitsWillDo() {
    assertEquals(
        LatticeFile.builtIn("kagome").bonds(),
        read("vectors = [[1, 0], [0.5, 0.866]]|sites = [[0, 0], [0.5, 0], [0, '1/2']]").bonds());
  }

  @Test
  void placesThatAreRoundedTooFarAreRefused() {
    aMistakeIsNamedWithItsLine(
        "vectors = [[1, 0], [0.5, 0.866]]|sites = [[0, 0], [0.33, 0.33]]", "more digits");
  }

  @Test
  void aCouplingMayStandInItsBond() {
    UnitCell cell =
        read(
            HEAD
                + "bonds = [[0, 1, [0, 0], -0.5], [0, 1, [0, 0], [0, 0, 2]], [0, 0, [1, 0], '1/4']]");
    assertEquals(
        List.of(
            UnitCell.Coupling.of(-0.5),
            new UnitCell.Coupling(1, 0, 0, 2),
            UnitCell.Coupling.of(0.25)),
        cell.bonds().stream().map(bond -> cell.kinds().get(bond.kind())).toList());
  }

  @Test
  void damageNeverCrashes() {
    Damage.neverCrashes(
        Local.file("conf/inputs/checkerboard.toml").bytes(1),
        RandomStream.stream(1, "cell"),
        1000,
        LatticeFile::read);
  }
}
