package groundwalk.calibration;

import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.io.NumpyWriter;
import groundwalk.support.Numpy;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/**
 * A seeded small model with its brute-force answers. The matrices are built here from Pauli
 * letters, and share no code with the product.
 */
@SuppressWarnings("ArrayRecordComponent")
record Specimen(
    int sites,
    Map<String, Double> terms,
    double[] re,
    double[] im,
    Map<String, byte[]> files,
    String keys) {
  enum Family {
    MILD,
    SIX_DECADES,
    NEARLY_FROZEN,
    DOUBLE_WELL,
    NEAR_ZEROS,
    COMPLEX,
    APPROXIMATE,
    NETWORK
  }

  /** Nothing if its ground state is too nearly degenerate to be sure of. */
  static Optional<Specimen> of(Family family, Random random) {
    int sites = 3 + random.nextInt(4);
    return of(family, sites, terms(family, sites, random), random);
  }

  /** A ring of unequal exchanges, with further ones that leave Marshall's sign rule whole. */
  static Specimen singlet(int sites, Random random) {
    Map<String, Double> terms = new LinkedHashMap<>();
    for (int i = 0; i < sites; i++) {
      for (int j = i + 1; j < sites; j++) {
        double coupling =
            j - i == 1 || random.nextInt(3) == 0
                ? decades(random, -0.6, 0) / ((j - i) % 2 == 1 ? 4 : -8)
                : 0;
        for (char letter : coupling == 0 ? new char[0] : "XYZ".toCharArray()) {
          terms.put("%c%d %1$c%d".formatted(letter, i, j), coupling);
        }
      }
    }
    return of(Family.MILD, sites, terms, random).orElseThrow();
  }

  private static Optional<Specimen> of(
      Family family, int sites, Map<String, Double> terms, Random random) {
    EigenDecomposition_F64<DMatrixRMaj> levels =
        DecompositionFactory_DDRM.eig(2 << sites, true, true);
    assertTrue(levels.decompose(matrix(terms, sites)));
    List<Integer> order =
        IntStream.range(0, 2 << sites)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> levels.getEigenvalue(k).real))
            .toList();
    double size = terms.values().stream().mapToDouble(Math::abs).sum();
    // The real form holds every level twice.
    if (levels.getEigenvalue(order.get(2)).real - levels.getEigenvalue(order.get(0)).real
        < 1e-7 * size) {
      return Optional.empty();
    }
    double[] ground = levels.getEigenVector(order.get(0)).data;
    double[] re = Arrays.copyOfRange(ground, 0, 1 << sites);
    double[] im = Arrays.copyOfRange(ground, 1 << sites, 2 << sites);
    Map<String, byte[]> files = new HashMap<>(Map.of("h.txt", text(terms)));
    String state = "exact";
    if (family == Family.NETWORK) {
      state = "psi.npz";
      files.put(state, network(sites, re, im, random));
    } else if (family == Family.NEAR_ZEROS || family == Family.APPROXIMATE) {
      double noise = family == Family.NEAR_ZEROS ? 0.01 : decades(random, -3, -0.3);
      for (int x = 0; x < re.length; x++) {
        double factor = 1 + noise * random.nextGaussian();
        factor *=
            family == Family.NEAR_ZEROS && random.nextInt(6) == 0 ? decades(random, -5, -1) : 1;
        re[x] *= factor;
        im[x] *= factor;
      }
      state = "psi.npy";
      files.put(state, Numpy.complex(re, im));
    }
    return Optional.of(
        new Specimen(
            sites, terms, re, im, files, "hamiltonian=h.txt sites=" + sites + " state=" + state));
  }

  private static Map<String, Double> terms(Family family, int sites, Random random) {
    Map<String, Double> terms = new LinkedHashMap<>();
    DoubleSupplier scale =
        () -> family == Family.SIX_DECADES ? decades(random, -3, 3) : 0.5 + random.nextDouble();
    double tunnelling = decades(random, -0.7, 0.1);
    double tilt = random.nextBoolean() ? 0 : decades(random, -4, -0.5);
    int order = random.nextInt(1 << sites);
    for (int k = 0; k < sites; k++) {
      int next = (k + 1) % sites;
      String zz = "Z" + k + " Z" + next;
      if (family == Family.DOUBLE_WELL) {
        int sign = 1 - 2 * (order >> k & 1);
        terms.put(zz, -scale.getAsDouble() * sign * (1 - 2 * (order >> next & 1)));
        terms.put("X" + k, -tunnelling);
        terms.put("Z" + k, tilt * sign);
        continue;
      }
      boolean frozen = family == Family.NEARLY_FROZEN && (k == 1 || random.nextInt(4) == 0);
      terms.put("X" + k, frozen ? -decades(random, -4, -0.7) : -scale.getAsDouble());
      terms.put("Z" + k, scale.getAsDouble() * random.nextGaussian() * (frozen ? 2 : 0.3));
      terms.put(zz, scale.getAsDouble() * random.nextGaussian() * 0.4);
      if (family == Family.COMPLEX) {
        terms.put("Y" + k, 0.5 * random.nextGaussian());
        terms.put("X" + k + " Y" + next, 0.4 * random.nextGaussian());
      }
      if (family != Family.NEARLY_FROZEN && random.nextInt(3) == 0) {
        double sign =
            family == Family.MILD || family == Family.NETWORK ? -1 : random.nextGaussian();
        terms.put("X" + k + " X" + next, 0.4 * sign * scale.getAsDouble());
      }
    }
    return terms;
  }

  /** Overwrites the amplitudes with those of a random RBM, and returns its file. */
  private static byte[] network(int sites, double[] re, double[] im, Random random) {
    double strength = decades(random, -1, 0.2);
    double[] kernel = random.doubles(2L * sites).map(u -> strength * (2 * u - 1)).toArray();
    double[] field = random.doubles(sites).map(u -> strength * (u - 0.5)).toArray();
    for (int x = 0; x < re.length; x++) {
      double[] sums = new double[3];
      for (int site = 0; site < sites; site++) {
        int spin = 1 - 2 * (x >> site & 1);
        sums[0] += spin * kernel[2 * site];
        sums[1] += spin * kernel[2 * site + 1];
        sums[2] += spin * field[site];
      }
      re[x] = Math.cosh(sums[0]) * Math.cosh(sums[1]) * Math.exp(sums[2]);
      im[x] = 0;
    }
    return NumpyWriter.archive(
        Map.of(
            "Dense/kernel",
            Numpy.tensor(kernel, sites, 2),
            "visible_bias",
            Numpy.tensor(field, sites)));
  }

  static double decades(Random random, double from, double to) {
    return Math.pow(10, from + (to - from) * random.nextDouble());
  }

  static byte[] text(Map<String, Double> terms) {
    return terms.entrySet().stream()
        .map(term -> term.getValue() + " [" + term.getKey() + "]")
        .collect(Collectors.joining(" +\n"))
        .getBytes(StandardCharsets.UTF_8);
  }

  /** A Hermitian A + iB as the real symmetric [[A, -B], [B, A]]. */
  static DMatrixRMaj matrix(Map<String, Double> terms, int sites) {
    int size = 1 << sites;
    DMatrixRMaj matrix = new DMatrixRMaj(2 * size, 2 * size);
    terms.forEach(
        (string, coefficient) -> {
          for (int x = 0; x < size; x++) {
            int y = x;
            int powerOfI = 0;
            for (String factor : string.split(" ", -1)) {
              int site = Integer.parseInt(factor.substring(1));
              char letter = factor.charAt(0);
              y ^= letter == 'Z' ? 0 : 1 << site;
              powerOfI += (letter == 'Y' ? 1 : 0) + (letter == 'X' ? 0 : 2 * (x >> site & 1));
            }
            double entry = powerOfI % 4 < 2 ? coefficient : -coefficient;
            int turn = powerOfI % 2 * size;
            matrix.add(y + turn, x, entry);
            matrix.add(y + size - turn, x + size, turn == 0 ? entry : -entry);
          }
        });
    return matrix;
  }

  double expectation(Map<String, Double> operator) {
    DMatrixRMaj psi = vector();
    return CommonOps_DDRM.dot(psi, CommonOps_DDRM.mult(matrix(operator, sites), psi, null))
        / CommonOps_DDRM.dot(psi, psi);
  }

  private DMatrixRMaj vector() {
    return new DMatrixRMaj(DoubleStream.concat(Arrays.stream(re), Arrays.stream(im)).toArray());
  }

  /** Of the energy. */
  double variance() {
    DMatrixRMaj residual = CommonOps_DDRM.mult(matrix(terms, sites), vector(), null);
    CommonOps_DDRM.addEquals(residual, -expectation(terms), vector());
    return CommonOps_DDRM.dot(residual, residual) / CommonOps_DDRM.dot(vector(), vector());
  }

  /** The lowest state in the span of psi, H psi and so on, by Gram and Schmidt on whole vectors. */
  Specimen afterSteps(int steps) {
    RealMatrix hamiltonian = MatrixUtils.createRealMatrix(matrix(terms, sites).get2DData());
    RealMatrix basis = MatrixUtils.createRealMatrix(steps + 1, 2 * re.length);
    RealVector next = new ArrayRealVector(vector().data);
    for (int step = 0; step <= steps; step++) {
      for (int pass = 0; pass < 2; pass++) {
        next = next.subtract(basis.preMultiply(basis.operate(next)));
      }
      basis.setRowVector(step, next.unitVector());
      next = hamiltonian.operate(next.unitVector());
    }
    RealMatrix reduced = basis.multiply(hamiltonian).multiply(basis.transpose());
    // The eigenvalues come in falling order.
    double[] state =
        basis
            .preMultiply(
                new EigenDecomposition(reduced.add(reduced.transpose())).getEigenvector(steps))
            .toArray();
    return new Specimen(
        sites,
        terms,
        Arrays.copyOf(state, re.length),
        Arrays.copyOfRange(state, re.length, 2 * re.length),
        files,
        keys);
  }

  private double mean(IntToDoubleFunction value) {
    IntToDoubleFunction weight = x -> re[x] * re[x] + im[x] * im[x];
    return IntStream.range(0, re.length)
            .mapToDouble(x -> weight.applyAsDouble(x) * value.applyAsDouble(x))
            .sum()
        / IntStream.range(0, re.length).mapToDouble(weight).sum();
  }

  /** The sum of squares of the reduced density matrix. */
  private double purity(int region) {
    double[][] rho = new double[2][re.length * re.length];
    double norm = 0;
    for (int x = 0; x < re.length; x++) {
      norm += re[x] * re[x] + im[x] * im[x];
      for (int y = 0; y < re.length; y++) {
        if ((x & ~region) == (y & ~region)) {
          rho[0][(x & region) * re.length + (y & region)] += re[x] * re[y] + im[x] * im[y];
          rho[1][(x & region) * re.length + (y & region)] += im[x] * re[y] - re[x] * im[y];
        }
      }
    }
    return Arrays.stream(rho).flatMapToDouble(Arrays::stream).map(entry -> entry * entry).sum()
        / norm
        / norm;
  }

  /** Every kind of observable, by name, with its true value. Operator files join the model's. */
  Map<String, Double> observables(Random random) {
    Map<String, Double> answers = new LinkedHashMap<>();
    int a = random.nextInt(sites);
    int b = (a + 1 + random.nextInt(sites - 1)) % sites;
    for (String string :
        List.of(
            "Z" + a, "Z1", "Z" + a + " Z" + b, "X" + b, "X" + a + " Y" + b, "Y" + a + " Y" + b)) {
      answers.put(string.replace(" ", ""), expectation(Map.of(string, 1.0)));
    }
    String all =
        IntStream.range(0, sites).mapToObj(site -> "X" + site).collect(Collectors.joining(" "));
    answers.put(all.replace(" ", ""), expectation(Map.of(all, 1.0)));
    answers.put("energy", expectation(terms));
    double[] zz = new double[sites];
    double factor = 1;
    for (int d = 1; d < sites; d++) {
      for (int k = 0; k < sites; k++) {
        zz[d] += expectation(Map.of("Z" + k + " Z" + (k + d) % sites, 1.0 / sites));
      }
      factor += zz[d] * Math.cos(2 * Math.PI * d / sites);
    }
    answers.put("zz:1", zz[1]);
    Map<String, Double> exchanges = new TreeMap<>();
    for (int k = 0; k < 3 * sites; k++) {
      exchanges.put(
          "%c%d %1$c%d".formatted("XYZ".charAt(k % 3), k / 3, (k / 3 + 1) % sites), 0.25 / sites);
    }
    answers.put("spin:1", expectation(exchanges));
    answers.put("structure-factor:1", factor);
    int distance = 1 + random.nextInt(sites - 1);
    answers.put(
        "dimer:" + distance,
        mean(
                x ->
                    IntStream.range(0, sites)
                        .mapToDouble(
                            k ->
                                1
                                    - 2
                                        * (((x >> k)
                                                ^ (x >> (k + 1) % sites)
                                                ^ (x >> (k + distance) % sites)
                                                ^ (x >> (k + distance + 1) % sites))
                                            & 1))
                        .average()
                        .orElseThrow())
            - zz[1] * zz[1]);
    int ones = random.nextInt(distance + 1);
    answers.put(
        "counting:" + distance + ":" + ones,
        mean(x -> Integer.bitCount(x % (1 << distance)) == ones ? 1 : 0));
    answers.put("renyi2:" + distance, -Math.log(purity((1 << distance) - 1)));
    answers.put("renyi2:[" + a + "]", -Math.log(purity(1 << a)));
    Map<String, Double> sum =
        new TreeMap<>(
            Map.of("X" + a, 1.0, "X" + a + " X" + b, random.nextGaussian(), "Z" + b, 0.3));
    files.put("o.txt", text(sum));
    answers.put("o.txt", expectation(sum));
    return answers;
  }
}
