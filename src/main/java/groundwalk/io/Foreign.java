package groundwalk.io;

import groundwalk.core.BadInputException;
import groundwalk.core.Source;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Names the known formats that are not read, with the way to convert each. */
public final class Foreign {
  private record Kind(String pattern, String message) {}

  private static final String MAPPING =
      "map it to qubits first, as in print(openfermion.jordan_wigner(H))";
  private static final String YAML =
      "it is YAML, as lattice-symmetries and SpinED take it, which is not read; load it in Python, write each bond as a row i j J, and give that file with --bonds";
  private static final List<Kind> KINDS =
      List.of(
          new Kind(
              "\\A\\x89HDF",
              "it is an HDF5 file, which is not read; open it with h5py, and write an operator as text or a state with numpy.save"),
          new Kind(
              "\\A(?:\\x80[\\x02-\\x05]|\\([dl]p\\d|c[\\w.]++\\n\\w++\\np\\d)",
              "it is pickled, and pickles are never loaded; load it in Python, and print an operator or write a state with numpy.save"),
          new Kind(
              "(?s)\\APK.{0,200}data\\.pkl",
              "it is a PyTorch file, which is pickled; load it in Python, and export a network with torch.onnx.export or write the amplitudes with numpy.save"),
          new Kind(
              "\\AMATLAB \\d",
              "it is a MATLAB file; load it with scipy.io.loadmat, and write the amplitudes with numpy.save"),
          new Kind(
              "(?s)\\A\\x08[\\x03-\\x0f]\\x12[\\x01-\\x1f][\\w.-]{3}",
              "it looks like an ONNX network, which cannot be optimised here, and whose name must end in .onnx; give it as the --state of run, project or lanczos"),
          new Kind("\\A(?:\\x1f\\x8b|BZh\\d1AY|\\xfd7zXZ)", "it is compressed; unpack it first"),
          new Kind(
              "(?m)^=++ *+\\n\\s*+N[A-Za-z]++[ \\t]++\\d++[ \\t]*+\\n=",
              "it is a .def file of HPhi or mVMC, which is not read, since a model is spread over several; give its spin model as rows i j Jxy Jz with --bonds, or as Pauli strings"),
          new Kind(
              "(?i)[&$]FCI\\b|\\bNORB *+=",
              "it is an FCIDUMP of fermionic integrals; "
                  + MAPPING
                  + ", or read it with qiskit_nature's FCIDump"),
          new Kind(
              "Fermion(?:ic)? ?Op|InteractionOperator|\\[[\\d ]*\\d\\^|[+-]_\\d++ [+-]_\\d|a\\xe2\\x81\\xba\\(",
              "it is a fermionic operator; " + MAPPING),
          new Kind(
              "\\A\\s*+<Hamiltonian: terms=",
              "it is only PennyLane's summary of an operator; write print(H) instead"),
          new Kind(
              "[,\\[XYZI)]\\s*+\\.\\.\\.",
              "it was shortened by '...' when it was printed, so terms are missing; print H.to_list(), or save the whole array"));

  /** Their lists of sites could pass for bonds, so they are looked for before any reader tries. */
  private static final List<Kind> MODEL_FILES =
      List.of(
          new Kind(
              "(?m)^\\s*+Interactions\\s*+=\\s*+\\[",
              "it is a model of xdiag, which is not read; write each of its Interactions as a row i j J, and give that file with --bonds"),
          new Kind(
              "(?m)^(?:hamiltonian|basis) *+: *+\\n\\s++[\\w-][\\w ]*+:|^\\s*+(?:number_spins|hamming_weight)\\s*+:|\\A%YAML",
              YAML));

  private Foreign() {}

  /** If the reader refuses a file of a known kind, says that instead. */
  public static <T> T explained(Source source, Supplier<T> reader) {
    String start = start(source);
    boolean binary = start.indexOf('\0') >= 0;
    String text =
        binary
            ? start
            : start.lines().map(TextFile::withoutComment).collect(Collectors.joining("\n"));
    Optional<String> model =
        source.name().matches("(?i).*\\.ya?ml")
            ? Optional.of(YAML)
            : among(MODEL_FILES, text, binary);
    if (model.isPresent()) {
      throw source.refusal(model.get());
    }
    try {
      return reader.get();
    } catch (BadInputException refusal) {
      throw StdFace.advice(start)
          .or(() -> among(KINDS, text, binary))
          .map(source::refusal)
          .orElse(refusal);
    }
  }

  /** Empty if it cannot be read, which the reader will then explain. */
  private static String start(Source source) {
    try (InputStream in = source.open()) {
      return new String(in.readNBytes(1 << 20), StandardCharsets.ISO_8859_1);
    } catch (IOException unreadable) {
      return "";
    }
  }

  private static Optional<String> among(List<Kind> kinds, String text, boolean binary) {
    return kinds.stream()
        .filter(
            kind ->
                (!binary || kind.pattern.startsWith("\\A") || kind.pattern.startsWith("(?s)\\A"))
                    && Pattern.compile(kind.pattern).matcher(text).find())
        .map(Kind::message)
        .findFirst();
  }
}
