package groundwalk.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.app.catalogue.Models;
import groundwalk.app.command.Calculations;
import groundwalk.core.BadInputException;
import groundwalk.core.Inputs;
import groundwalk.core.RandomStream;
import groundwalk.core.Source;
import groundwalk.io.BondFile.Bond;
import groundwalk.physics.model.Model;
import groundwalk.support.Local;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The energies come from NumPy. */
class BondFileTest {
  private static final List<Bond> CHAIN =
      List.of(new Bond(0, 1, 1), new Bond(1, 2, 0.5), new Bond(2, 3, 1));

  /** A file among the cases, or else lines with / between them. */
  private static Source source(String text) {
    return text.matches("[\\w-]+\\.(txt|csv|def)")
        ? Local.file("src/test/resources/cases/" + text)
        : Source.of("bonds", text.replace('/', '\n').getBytes(StandardCharsets.UTF_8));
  }

  private static Model model(String file, String job, int format) {
    Inputs inputs = name -> source(file);
    return Models.of(
            Calculations.RUN
                .resolve(Local.settings("bonds=bonds model=" + job), inputs)
                .begunIn(format),
            inputs)
        .get(0);
  }

  private static void assertGives(double energy, String note, Model model) {
    assertEquals(energy, model.known().energy().orElseThrow(), 1e-6);
    assertEquals(note == null, model.notes().isEmpty(), model.notes().toString());
    assertTrue(note == null || model.notes().toString().contains(note), model.notes().toString());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0 1 1\n1 2 0.5\n2 3 1\n",
        "\uFEFFi,j,J\r\n0,1,1\r\n1,2,0.5\r\n2,3,1",
        "Table 1\ni;j;J\n0;1;1\n\n1;2;0,5\n2;3;1;\n",
        "i,J,j\n0,1,1\n1,0.5,2\n2,1,3",
        "id source target weight kind\n0 0 1 1 a\n1 1 2 0.5 b\n2 2 3 1 a",
        "J\ti\tj\n1\t0\t1\n.5\t1\t2\n1\t2\t3",
        "# chain\n(0, 1, 1.0),\n(1, 2, 5e-1),\n(2, 3, 1.0)",
        "0,1,1\n1,2,\"0,5\"\n2.0e0,3,1"
      })
  void runsOfEveryFormatReadTheseAlike(String text) {
    assertEquals(CHAIN, BondFile.read(source(text), null).bonds());
    assertEquals(BondFile.read(source(text), null), BondFile.readAsBefore(source(text), null));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "bonds = [/  (0, 1, 1.0), (1, 2, 0.5),/  (2, 3, 1.0),/]",
        "[(np.int64(0), np.int64(1), np.float64(1.0)), (1, 2, 0.5), (2, 3, 1.0)]",
        "EdgeDataView([(0, 1, {}), (1, 2, {'weight': 0.5}), (2, 3, {'weight': 1})])",
        "[[0.  1.  1. ]/ [1.  2.  0.5]/ [2.  3.  1. ]]",
        "J i j/[[1, 0, 1], [0.5, 1, 2], [1, 2, 3]]",
        "   i  j    J/0  0  1  1.0/1  1  2  0.5/2  2  3  1.0",
        "\"\",\"i\",\"j\",\"J\"/\"1\",0,1,1/\"2\",1,2,0.5/\"3\",2,3,1",
        "| i | j | J |/|---|---|---|/| 0 | 1 | 1 |/| 1 | 2 | 0.5 |/| 2 | 3 | 1 |",
        "# i j J (meV)/0 1 1/1 2 0.5/2 3 1",
        "Bonds from A to B/first second weight/0 1 1/1 2 0.5/2 3 1",
        "I,J,J/0,1,1/1,2,0.5/2,3,1",
        "i,j,J,note/0,1,1,end/1,2,0.5,/2,3,1,end",
        "4 3/0 1 1/1 2 0.5/2 3 1",
        "3/0 1 1/1 2 0.5/2 3 1"
      })
  void bondsAreReadQuietlyAsPeopleSaveThem(String text) {
    BondFile file = BondFile.read(source(text), null);
    assertEquals(CHAIN, file.bonds());
    assertEquals(4, file.sites());
    assertEquals(List.of(), file.notes());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      bonds-gaps.txt             | ising              | -7.226252 | idle, with no bond: 2, 3.
      bonds-gaps.txt             | ising sites=6      | -7.226252 |
      bonds-extra-delta.txt      | heisenberg         | -1.686141 |
      bonds-two-couplings.txt    | heisenberg         | -1.686141 |
      bonds-gset.txt             | ising              | -6.160684 | count from 1
      bonds-count-line.txt       | heisenberg         | -2        |
      bonds-one-based.txt        | heisenberg         | -2        | count from 1
      bonds-one-based.txt        | heisenberg sites=4 | -2        |
      bonds-one-based.txt        | ising sites=5      | -6.226252 |
      bonds-networkx-plain.txt   | heisenberg         | -2        |
      bonds-networkx-weights.txt | heisenberg         | -1.616025 |
      bonds-pandas.csv           | heisenberg         | -2        |
      bonds-printed-edges.txt    | heisenberg         | -2        |
      bonds-quspin-list.txt      | heisenberg         | -2        | as in QuSpin
      bonds-zero-fields.txt      | ising sites=3      | -3.493959 |
      0,1,2/1,2,2/2,3,2/3,0,2    | heisenberg         | -4        |
      4 4/0 1/1 2/2 3/3 0        | heisenberg         | -2        |
      6 4/0 1 1/1 2 1/2 3 1/3 0 1 | ising             | -7.226252 | idle, with no bond: 4, 5.
      0 0 0.5/0 1 1/1 1 -0.25    | ising              | -2.317917 | the field -h Z_i
      i j Jx Jy Jz/0 1 1 2 4     | heisenberg         | -1.75     |
      i j Jx Jy Jz/0 1 1 -2 -4   | heisenberg         | -1.75     |
      i j Jz/0 1 2               | ising              | -2.828427 |
      i j J kind/0 1 2 x         | heisenberg         | -1.5      | 'kind' was passed over
      0 1 {'J': 2, 'mu': 3}      | heisenberg         | -1.5      | 'mu' was passed over
      i j Kopplung/0 1 0.5       | heisenberg         | -0.375    | read as the coupling
      0 1 1/1 2 0/2 0 0          | ising              | -3.236068 | kinds of bonds
          0 1/1 2/2 3/3 0/1 0/1 2/2 3/3 0 | heisenberg    | -4        | 4 of its 8 bonds
          0,1/1,2/2,3                | heisenberg         | -1.616025 |
      """)
  void eachFileGivesItsEnergy(String file, String job, double energy, String note) {
    assertGives(energy, note, model(file, job, 4));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      bonds-counted-idle.txt        | ising              | remove it and give --sites 6
      bonds-colour.txt              | heisenberg         | the column 'color'
      exchange.def | heisenberg | HPhi or mVMC
          Interactions = [/['HB', 'J1', 0, 1],/] | heisenberg | xdiag
          hamiltonian:/  terms:/  - sites: [[0, 1], [1, 2]] | heisenberg | YAML
      bonds-two-couplings.txt       | ising              | along X and Y
      bonds-extra-delta.txt         | heisenberg delta=2 | remove --delta
      4 3/0 1/1 2/2 3               | heisenberg         | could count
      4 4 3/2 1 0.5/3 2 0.5/4 3 0.5 | ising              | could count
      5 6/1 2 1/2 3 1               | ising              | does not fit the 2 rows
      2 3 1/3 4 1                   | heisenberg         | count from 0 or 1
      0 1 1/1 0 1                   | heisenberg         | both directions
      0 1 1/1 2                     | heisenberg         | 2 fields, and the first row has 3
      0 1/1 1                       | ising              | to itself
      0 1 1/0 0 1                   | heisenberg         | to itself
      i,j,J/0,1,/1,2,               | heisenberg         | coupling is missing
      i j J/0 1/1 2                 | heisenberg         | the header has 3
      i,j,J/0,1,0,5/1,2,0,5         | ising              | the header has 3
      i j J/0 1 1 0.5/1 2 1 0.5     | ising              | the header has 3
      ,i,j,J/0,0,1,/1,1,2,          | ising              | coupling is missing
      i j/0 1 2/1 2 3               | heisenberg         | the header has 2
      `# i j bond type/0 1 1/1 2 2` | heisenberg         | the column 'bond type'
      0 1 {'color': 1}              | heisenberg         | the column 'color'
      i j distance/0 1 0.5          | heisenberg         | the column 'distance'
      i j J Dz/0 1 1 0.2            | heisenberg         | 'Dz' is a further term
      i j J1 J2/0 1 1 0.2           | heisenberg         | 'J2' is a further term
      i j Jx Jz/0 1 1 0.2           | heisenberg         | along each axis
      i j Jz/0 1 1                  | heisenberg         | Jz alone
      [[1, 0, 1], [1, 1, 2]]        | ising              | add a first line J i j
      [((0, 0), (0, 1))]            | heisenberg         | a number for each site
      (0, 1) (0, 2) {}              | heisenberg         | a number for each site
      [['zz', [[1.0, 0, 1]]]]       | ising              | one list of bonds
      0 1.5 1                       | heisenberg         | no site
      0 1 1,234                     | heisenberg         | two ways
      0,1,0,5                       | heisenberg         | 4 fields
      0 1 nan                       | heisenberg         | finite
          0,1/0,1/1,2/2,3/3,0           | heisenberg         | header that pandas gives
          0,1,2/1,2,1.0/2,3,1.0/3,1,1.0 | heisenberg         | header that pandas gives
          ,0,1/0,0,1/1,1,2              | heisenberg         | header that pandas gives
          0 0 1/1 1 2/2 2 3/3 3 0       | ising              | counts the rows
          0 3 1/1 0 2/2 1 3/3 2 0       | heisenberg         | counts the rows
      """)
  void aWholeFileIsRefusedByItsCause(String file, String job, String expected) {
    String message = assertThrows(BadInputException.class, () -> model(file, job, 4)).getMessage();
    assertTrue(message.contains(expected) && !message.contains("cut off"), message);
  }

  @Test
  void aListThatNeverClosesIsCutOff() {
    assertTrue(
        assertThrows(
                BadInputException.class,
                () -> BondFile.read(source("[(0, 1), (1, 2), (2, 3"), null))
            .getMessage()
            .contains("cut off"));
  }

  /** Given to the readers of operators and of states. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "bonds-pandas.csv",
        "bonds-gset.txt",
        "XX 1/ZZZ 2/YY 1",
        "0.5 [X0 X1] +/2/0.5 [Z0]",
        "0.5 [X0 X1 +/0.5 [Z0]",
        "label,real,imag/XX,1,0/ZZ,1/YY,1,0"
      })
  void noOtherReaderCallsAWholeFileCutOff(String file) {
    for (Runnable reader :
        List.<Runnable>of(
            () -> PauliFile.read(source(file), BitOrder.LITTLE),
            () -> StateFile.read(source(file)))) {
      String message = assertThrows(BadInputException.class, reader::run).getMessage();
      assertFalse(message.contains("cut off"), message);
    }
  }

  /** These energies are those that the runs had when they began. */
  @ParameterizedTest
  @CsvSource({
    "bonds-gaps.txt, ising, -7.226252, idle",
    "bonds-counted-idle.txt, ising, -8.462320, could count",
    "bonds-extra-delta.txt, heisenberg, -2, may be misread",
    "bonds-colour.txt, heisenberg, -1.5, the column 'color'",
    "i j Jz/0 1 1, heisenberg, -0.75, along every axis",
    "bonds-one-based.txt, ising sites=5, -6.226252,"
  })
  void anEarlierRunKeepsItsHamiltonian(String file, String job, double energy, String note) {
    assertGives(energy, note, model(file, job, 3));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "bonds-gset.txt",
        "bonds-pandas.csv",
        "bonds-networkx-weights.txt",
        "bonds-quspin-list.txt",
        "bonds-extra-delta.txt"
      })
  void damageNeverCrashes(String file) {
    Damage.neverCrashes(
        source(file).bytes(1),
        RandomStream.stream(1, file),
        1000,
        damaged -> BondFile.read(damaged, null));
  }
}
