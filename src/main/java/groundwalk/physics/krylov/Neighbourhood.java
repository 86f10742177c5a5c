package groundwalk.physics.krylov;

import groundwalk.core.ComplexArray;
import groundwalk.core.MutableComplex;
import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import groundwalk.physics.operator.Moves;
import groundwalk.physics.operator.Operator;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * One string x as a {@link Probe} found it: the moves of H from there, and the Krylov vectors at x.
 * All amplitudes are in one unit, which is that of the probe's walker at the time. Mutable, so that
 * loops allocate nothing.
 */
public final class Neighbourhood {
  /** Entry k is the amplitude of (H - shift)^k psi at x. */
  public final ComplexArray krylov;

  /**
   * Entry k is the sum over the moves of |H_xy| |phi_k(y)|^2, where {@link Probe#evaluateAround}
   * has found it.
   */
  public final double[] around;

  public final Moves moves;

  /** For each move to a string y: the entry H_xy, and psi(y). */
  public final ComplexArray entries;

  public final ComplexArray amplitudes;

  /** For each move: |H_xy|, and |H_xy psi(y)|. */
  public final double[] entrySizes;

  public final double[] termSizes;

  /** H_xx less the shift. */
  public double diagonal;

  /** The sums of those two, and of H_xy psi(y) itself. */
  public double entrySum;

  public double termSum;
  final MutableComplex offDiagonal = new MutableComplex();

  /** Has room for the Krylov vectors up to this order. */
  public Neighbourhood(Operator hamiltonian, int sites, int order) {
    int most = Math.toIntExact(hamiltonian.connections());
    krylov = ComplexArray.zeros(order + 1, true);
    around = new double[order];
    moves = new Moves(sites);
    entries = ComplexArray.zeros(most, true);
    amplitudes = ComplexArray.zeros(most, true);
    entrySizes = new double[most];
    termSizes = new double[most];
  }

  /** Call once the entries and the amplitudes are set. */
  void sum() {
    double re = 0;
    double im = 0;
    entrySum = 0;
    termSum = 0;
    for (int move = 0; move < moves.count(); move++) {
      re += entries.re[move] * amplitudes.re[move] - entries.im(move) * amplitudes.im(move);
      im += entries.re[move] * amplitudes.im(move) + entries.im(move) * amplitudes.re[move];
      entrySizes[move] = entries.modulus(move);
      termSizes[move] = entrySizes[move] * amplitudes.modulus(move);
      entrySum += entrySizes[move];
      termSum += termSizes[move];
    }
    offDiagonal.set(re, im);
  }

  /** Its numbers, which a probe would round otherwise if it came another way. */
  public void save(Packer out) {
    krylov.save(out);
    out.putDoubles(amplitudes.re, moves.count())
        .putDoubles(Objects.requireNonNull(amplitudes.im), moves.count());
  }

  /** Call on one that has just been found at the saved string. */
  public void restore(Unpacker in) {
    krylov.restore(in);
    double[] re = in.getDoubles();
    double[] im = in.getDoubles();
    IntStream.range(0, re.length).forEach(move -> amplitudes.set(move, re[move], im[move]));
    sum();
  }
}
