package groundwalk.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.core.BadInputException;
import groundwalk.core.RandomStream;
import groundwalk.core.Source;
import groundwalk.method.sampling.InputChecks;
import groundwalk.physics.model.Model;
import groundwalk.physics.operator.PauliString;
import groundwalk.support.Local;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PauliFileTest {
  private static PauliFile read(String text) {
    return PauliFile.read(
        Source.of("h.txt", text.getBytes(StandardCharsets.UTF_8)), BitOrder.LITTLE);
  }

  private static Map<String, Double> terms(PauliFile file) {
    return file.terms().entrySet().stream()
        .collect(Collectors.toMap(term -> term.getKey().toString(), Map.Entry::getValue));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "QubitOperator:\n(0.5+0j) [X0 Z2] +\n-1e-05 [Y1] +\n- []\n",
        "0.25 [x0 z2] + 0.25 [Z2 X0] + \u22121.0E-5 [Y1] + -[]",
        "# a comment\r\nMy model\r\n\r\n0,5 [X0 Z2] +\r\n(-1e-05+1i) [Y1] + # more\r\n-1j [Y1] +\r\n-1 []",
        "[[\"ZIX\", 0.5], [\"IYI\", -1e-5], [\"III\", -1]]",
        "[[\"ZIX\", [0.5, 0]], [\"IYI\", \"(-1e-05+0j)\"], [\"III\", {\"real\": -1, \"imag\": 0}]]",
        "{\"ZIX\": 0.5, \"IYI\": -1e-5, \"III\": -1}",
        "[[0.5, \"zix\"], [-1e-5, \"iyi\"], [-1, \"iii\"]]",
        "pairs = [('ZIX', (0.5+0j)), ('IYI', np.complex128(-1e-05+0j)),\n ('III', np.float64(-1.0)),]",
        "SparsePauliOp(['ZIX', 'IYI', 'III'],\n   coeffs=[ 5.e-01+0.j, -1.e-05+0.j, -1.e+00+0.j])",
        "ZIX 0.5\nIYI -1e-05\nIII -1",
        "\ufeffH2, 3 qubits, R = 0.74\ncoefficient\tlabel\n(0.5 + 0i)\tzix\n\n-1e-05\tiyi\n-1\tiii\n",
        "sep=;\nPauli string;Weight\n;\nZIX;0,5;\nIYI;-1E-05;\nIII;-1,000;\n",
        "\"label\",\"coeff\"\n\"ZIX\",\"0,5\"\nIYI,-0.00001\nIII,-1",
        "ZIX\n(0.5+0j)\nIYI\n(-1e-05+0j)\nIII\n-1\n",
        "XY model\n0.5\nZIX\n-1e-5\nIYI\n-1\nIII",
        "0.5 * ZIX\n- 1e-5 * IYI\n- 1.0 * III",
        "0.5 X0 Z2\n-1e-5 Y1\n-1 I0",
        "(\n    0.5 * (X(0) @ Z(2))\n  + -1e-05 * Y(1)\n  + (-1+0j) * I([0, 1, 2])\n)",
        "(0.5*(PauliX(wires=[0]) @ PauliZ(wires=[2]))) + (-1e-05*(PauliY(wires=[1]))) + (-1*(Identity(wires=[0])))",
        "0.500*X(q(0))*Z(q(2))-0.00001*Y(q(1))-1.000*I",
        "0.500*X((3, 4))*Z((4, 0))-0.00001*Y(q(3, 5))-1.000*I",
        "My model\nH = -1 + 0.5 * (X0 Z2 - 2e-5 * Y1)",
        "0.5 * ZIX - 1e-5*IYI - III",
        "SparsePauliOp.from_sparse_list([('ZX', [2, 0], 0.5), ('Y', (1,), -1e-5), ('', [], -1)], num_qubits=3)",
        "{\n \"source\": \"https://example.org/#h\",\n \"tags\": [],\n \"labels\": [\"ZIX\", \"IYI\", \"III\"],\n \"coeffs\": [0.5, -1e-5, [-1, 0]]\n}",
        "{\"terms\": [{\"pauli\": \"XZ\", \"qubits\": [0, 2], \"real\": 0.5, \"imag\": 0}, {\"pauli\": \"Y\", \"qubits\": [1], \"real\": -1e-5}, {\"pauli\": \"\", \"qubits\": [], \"real\": -1}]}",
        ",coefficient,weight,pauli\n0,0.5,2,ZIX\n1,-1e-5,1,IYI\n2,-1,0,III",
        "Title\nop;i;j;value\nXZ;0;2;0,5\nY;1;;-1e-5\nI;0;;-1",
        "pauli,qubit_indices,coeff\nZX,\"[2, 0]\",0.5\nY,[1],-1e-5\nI,[0],-1",
        "Y1 np.float64(-1e-5)\nI0 -1\nX0 Z2 np.float64(0.5)"
      })
  void everyFormGivesTheSameOperator(String text) {
    assertEquals(Map.of("X0Z2", 0.5, "Y1", -1e-5, "I", -1.0), terms(read(text)));
    assertEquals(3, read(text).sites());
  }

  @Test
  void theBitOrderTurnsOnlyFullLabels() {
    for (String text : List.of("XIZ 2", "2 [X0 Z2]")) {
      assertEquals(
          Map.of("X0Z2", 2.0),
          terms(
              PauliFile.read(
                  Source.of("h", text.getBytes(StandardCharsets.UTF_16)), BitOrder.BIG)));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          1 [X0] +~0.5j [Z0]               | line 2: the operator is not Hermitian
          1 [X0] +~nan [Z0]                | line 2: 'nan' is not a finite number
          1 [X0] +~1e999 [Z0]              | line 2: '1e999' is not a finite number
          1 [X0] +~2 [Z0] +~               | line 2: the last term ends in +
          1 [X0] +~2 [Z0                   | line 2: a [ is never closed
          1 [X0] +~2.                      | line 2: '2.' belongs to no term
          1 X0] +~2 [Z0]                   | line 1
          1 [X0 X0]                        | names a qubit twice
          1 [0^ 1]                         | fermionic operator
          1 [X99999999]                    | more than 65536 qubits
          [["XX", 1],~["ZZ", 2]            | line 2: a ] is missing
          [["XX", 1],~["ZZ", NaN]]         | line 2: 'NaN'
          [["XX", 1],~["ZQ", 1]]           | line 2: 'ZQ' is no Pauli string
          [("XX", 1), ..., ("ZZ", 1)]      | shortened by '...'
          [["XX", 1, 2]]                   | do not pair up
          [[[[[[[[[[[[[[[[[[[["XX"         | nest more than 16
          XX 1~Z 2                         | line 2: this label has 1 letters
          XX 1~ZZ                          | line 2: 'ZZ' is not a whole term
          XQ 1~ZZ 2                        | line 1
          XX abc~ZZ 2                      | line 1
          XX nan~ZZ 2                      | line 1
          label,c~<b>XX</b>,2~ZZ,2         | line 2
          label,c~XX,about 2~ZZ,2          | line 2
          oops,0.5~ZZ,2                    | line 1
          [("XX", np.sqrt(2))]             | is not evaluated
          np.sqrt(2) [X0]                  | is not a finite number
          Z0 #VALUE!~X0 X1 2               | line 1
          XX (1.5)                         | can mean a minus sign
          XX,0,5~ZZ,1,5                    | line 1
          0 XX 1~1 ZZ 2                    | line 1
          XX 1,234~ZZ 2                    | decimals or thousands
          (1.5) [X0] +~2 [Z0]              | can mean a minus sign
          0.5 * X(0) + 0.2                 | '0.2' belongs to no term
          (0.5 * X(0) + 0.2 * Z(0)         | never closed
          X(0) 0.5 Z(1) 0.2                | belongs to no term
          0.5 * X('a')                     | names no qubit
          X(0) @ Z(0)                      | names a qubit twice
          [("XX", [0], 1)]                 | do not pair up
          {"a": {"X": 1}, "b": {"Z": 1}}   | several operators
          [{"h": {"X": 1}}, {"h": {"Z": 1}}] | several operators
          label,coeff,imag~XX,1,0.5        | not Hermitian
          label,coeff,sign~XX,1,-1         | unclear what 'sign'
          n,label,coeff~0,XX,1~1,ZZ,0,5    | line 3
          &FCI NORB=2,NELEC=2,~ 0.6 1 1 1 1 | FCIDUMP
          just words                       | no Pauli terms
          """)
  void mistakesAreRefusedWithTheirLine(String text, String expected) {
    String message =
        assertThrows(BadInputException.class, () -> read(text.replace('~', '\n'))).getMessage();
    assertTrue(message.startsWith("h.txt") && message.contains(expected), message);
    Pattern.compile(" '(\\S.*?)'[ ,;]")
        .matcher(message)
        .results()
        .forEach(quote -> assertTrue(text.contains(quote.group(1)), message));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ".txt",
        "-aqua.json",
        "-extra-columns.csv",
        "-nested.json",
        "-numpy-strings.txt",
        "-one-line.txt",
        "-pennylane-new.txt",
        "-pennylane-old.txt",
        "-residue.txt",
        "-sparse-list.txt"
      })
  void everyProgramsFileHasTheSameGroundEnergy(String form) {
    String path = "src/test/resources/cases/operator" + form;
    Model model = Local.point("hamiltonian=" + path).model();
    assertEquals(-1.67015621, model.known().energy().orElseThrow(), 1e-8);
    assertEquals(form.contains("residue") ? 1 : 0, InputChecks.of(model).size());
    Damage.neverCrashes(
        Local.file(path).bytes(1),
        RandomStream.stream(1, form),
        500,
        source -> PauliFile.read(source, BitOrder.LITTLE));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
    SparsePauliOp(['X', 'Z'], coeffs=[0.33333333+0.j, 1.+0.j]) | shift its values by 1e-8
    SparsePauliOp(['X', 'Z'], coeffs=[0.25+0.j, 1.+0.j])       |
    0.333*X(q(0))+1.000*Z(q(0))                                | shift its values by 0.001
    0.250*X(q(0))+1.000*Z(q(0))                                |
    0.125*X(q(0))+1*Z(q(0))                                    |
          [('X', 1), ('Z', 2)] [('X', 3), ('Z', 4)]                  | several operators
          {"paulis": [{"label": "X", "coeff": {"real": 0.3}}]}       |
          {"terms": {"X": 1}, "meta": {"nuclear_repulsion": 0.7}}                 | 'nuclear_repulsion' is no term
    """)
  void whatMayChangeTheValuesIsNoted(String text, String expected) {
    List<String> notes = read(text).notes();
    assertTrue(
        expected == null ? notes.isEmpty() : notes.get(0).contains(expected), notes.toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
    model = "Spin"~lattice = "square lattice"~W = 4~L = 6~J = 2~J' = 1 | square --cells 4x6 --j2 0.5 and multiply the energies by 2.0
    model = "Spin"~lattice = "chain"~L = 8~J = 1~Gamma = 0.5           | no built-in model has this 'Gamma'
    model = "Hubbard"~lattice = "chain"~L = 8~t = 1~U = 4              | has fermions
    """)
  void anInputOfHPhiIsTranslatedWhereItCanBe(String text, String expected) {
    String message =
        assertThrows(BadInputException.class, () -> read(text.replace('~', '\n'))).getMessage();
    assertTrue(message.contains(expected), message);
  }

  @Test
  void theFlagsForAnInputOfHPhiGiveItsEnergy() {
    String message =
        assertThrows(
                BadInputException.class,
                () -> Local.point("hamiltonian=src/test/resources/cases/stdface.in"))
            .getMessage();
    String job = message.replaceFirst(".*give ", "").replaceAll("--(\\S+) ", "$1=");
    assertEquals(-2, Local.point(job).model().known().energy().orElseThrow(), 1e-9);
  }

  @Test
  void randomOperatorsSurviveEveryFormAndDamageNeverCrashes() {
    RandomStream random = RandomStream.stream(1, "operators");
    for (int trial = 0; trial < 300; trial++) {
      int sites = 1 + random.below(90);
      Map<String, Double> expected = new HashMap<>();
      List<StringJoiner> texts =
          List.of(
              new StringJoiner(" +\n"), new StringJoiner(", ", "[", "]"), new StringJoiner("\n"));
      String separator = List.of(" ", "\t", ",", ";", "\n").get(random.below(5));
      for (int term = random.below(6); term >= 0; term--) {
        String label =
            IntStream.range(0, sites)
                .mapToObj(site -> "" + "IIXYZ".charAt(random.below(5)))
                .collect(Collectors.joining());
        List<String> factors =
            IntStream.range(0, sites)
                .mapToObj(site -> "" + label.charAt(sites - 1 - site) + site)
                .filter(factor -> factor.charAt(0) != 'I')
                .toList();
        double coefficient = random.gaussian() * Math.pow(10, random.below(13) - 6);
        expected.merge(
            factors.isEmpty() ? "I" : String.join("", factors), coefficient, Double::sum);
        texts.get(0).add(coefficient + " [" + String.join(" ", factors) + "]");
        texts.get(1).add("('" + label + "', (" + coefficient + "+0j))");
        texts
            .get(2)
            .add(
                trial % 2 == 0 ? label + separator + coefficient : coefficient + separator + label);
      }
      for (StringJoiner text : texts) {
        assertEquals(expected, terms(read(text.toString())), text.toString());
        Damage.neverCrashes(
            text.toString().getBytes(StandardCharsets.UTF_8),
            random,
            10,
            source -> PauliFile.read(source, BitOrder.LITTLE));
      }
    }
  }

  @Test
  void listsOfNumbersTakeTitlesAndRefuseDoubtfulCommas() {
    Function<String, double[]> read =
        text ->
            NumberList.read(
                Source.of("p", text.getBytes(StandardCharsets.UTF_8)), NumberList.POSITIONS);
    assertArrayEquals(
        new double[] {0.5, -1, 2, 1e-5}, read.apply("x,y\r\n0.5,\u22121\r\n\r\n2; 1e-05 # end"));
    assertArrayEquals(new double[] {2, 1, 4, 3}, read.apply("# site y x label\n0 1 2 a\n1 3 4 b"));
    for (String doubtful :
        List.of(
            "0,5;1,5",
            "nan 1",
            "x y\nn/a 1\n2 3",
            "x y z\n1 2 3\n4 5 6",
            "site x y\n1 0 0\n0 1 1",
            "1\n2",
            "(1.5) 2",
            "1 2 3 4\n5 6 7 8",
            "x y")) {
      assertThrows(BadInputException.class, () -> read.apply(doubtful), doubtful);
    }
    Damage.neverCrashes(
        "x y\n0.5 1\n2 3".getBytes(StandardCharsets.UTF_8),
        RandomStream.stream(1, "lists"),
        500,
        source -> NumberList.read(source, NumberList.POSITIONS));
  }

  @ParameterizedTest
  @ValueSource(strings = {"operator-quest.txt", "operator-cudaq.txt"})
  void questAndCudaQPutQubitZeroFirst(String file) {
    for (BitOrder order : BitOrder.values()) {
      assertEquals(
          Map.of(
              PauliString.of('Z', 0, 1),
              1.0,
              PauliString.of('X', 0),
              0.5,
              PauliString.of('X', 1),
              0.25,
              PauliString.of('Z', 0),
              0.3),
          PauliFile.read(Local.file("src/test/resources/cases/" + file), order).terms());
    }
  }
}
