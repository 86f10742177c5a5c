package groundwalk.method.ansatz;

import groundwalk.core.RandomStream;
import groundwalk.physics.lattice.Lattice;
import groundwalk.physics.lattice.Supercell;
import groundwalk.physics.model.GroundStateProblem;
import groundwalk.physics.operator.Bonds;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.apache.commons.math3.util.FastMath;
import org.apache.commons.math3.util.MathArrays;
import org.apache.commons.math3.util.MathUtils;

/**
 * A classical state of H whose spins lie in the XY plane. On a lattice it is a spiral: a shift by
 * two cells turns every spin by the same angle.
 *
 * @param wave that of the spiral, in the units of the structure factor, if it has one
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record PlanarOrder(double[] angles, double energy, Optional<String> wave) {
  /**
   * The weight of -(S_i.S_j)^2 beside S_i.S_j. Quantum fluctuations so choose collinear states
   * among degenerate ones (Henley 1989).
   */
  private static final double BIQUADRATIC = 0.03;

  /** In the first half of these, noise that dies away lets the angles leave poor minima. */
  private static final int SWEEPS = 400;

  /** The searches from random angles, at least one for each wave. */
  private static final int SEARCHES = 16;

  /** Minima whose cosines differ by less are images of one, as far as a search converges. */
  private static final double SAME = 0.05;

  /** Of the lowest energy: quantum fluctuations make up for no more than this. */
  private static final double RIVAL = 0.1;

  /** The lowest minima, lowest first. */
  static List<PlanarOrder> lowest(AnsatzRequest request, int most) {
    GroundStateProblem problem = request.problem();
    Bonds bonds = problem.hamiltonian.bonds().orElseThrow();
    Lattice lattice =
        problem.lattice != null && problem.terms.isUniformOn(problem.lattice)
            ? problem.lattice
            : null;
    Translations even =
        new Translations(
            lattice,
            problem.sites,
            shift -> lattice != null && Translations.isEven(lattice.cells(), shift));
    List<double[]> spirals =
        lattice == null || !bonds.onlyExchanges()
            ? List.of(new double[problem.sites])
            : spirals(lattice);
    RandomStream random = RandomStream.stream(0, "planar order");
    List<PlanarOrder> kept = new ArrayList<>();
    IntStream.range(0, Math.max(SEARCHES, 2 * spirals.size()))
        .mapToObj(search -> relaxed(bonds, even, spirals.get(search % spirals.size()), random))
        .map(
            angles ->
                new PlanarOrder(
                    angles,
                    energy(bonds, angles),
                    lattice == null ? Optional.empty() : strongestWave(lattice, angles)))
        .sorted(Comparator.comparingDouble(PlanarOrder::energy))
        .filter(
            next ->
                kept.isEmpty()
                    || (next.energy - kept.get(0).energy < RIVAL * Math.abs(kept.get(0).energy)
                        && kept.stream().noneMatch(other -> next.isImageOf(other, bonds))))
        .forEachOrdered(kept::add);
    return kept.subList(0, Math.min(most, kept.size()));
  }

  /** Whether the bonds of each strength have the same angles in both. */
  private boolean isImageOf(PlanarOrder other, Bonds bonds) {
    return MathArrays.distanceInf(cosines(bonds), other.cosines(bonds)) < SAME;
  }

  private double[] cosines(Bonds bonds) {
    ToDoubleFunction<Bonds.Move> cosine =
        move ->
            FastMath.cos(
                angles[move.first()] - (move.second() == Bonds.NONE ? 0 : angles[move.second()]));
    return bonds.moves().stream()
        .sorted(Comparator.comparingDouble(Bonds.Move::unequal).thenComparingDouble(cosine))
        .mapToDouble(cosine)
        .toArray();
  }

  /** The angles of each plane wave that differs from the others on the shifts by two cells. */
  private static List<double[]> spirals(Lattice lattice) {
    Supercell cells = lattice.cells();
    Map<List<Long>, int[]> waves = new LinkedHashMap<>();
    cells
        .waves()
        .forEach(
            wave ->
                waves.putIfAbsent(
                    cells.generators().stream()
                        .map(
                            shift ->
                                Math.floorMod(
                                    Math.round(2 * cells.count() * cells.turns(wave, shift)),
                                    (long) cells.count()))
                        .toList(),
                    wave));
    return waves.values().stream()
        .map(
            wave ->
                IntStream.range(0, lattice.sites())
                    .mapToDouble(site -> 2 * Math.PI * cells.turns(wave, lattice.cell(site)))
                    .toArray())
        .toList();
  }

  private static Optional<String> strongestWave(Lattice lattice, double[] angles) {
    Supercell cells = lattice.cells();
    return cells.waves().stream()
        .max(
            Comparator.comparingDouble(
                wave ->
                    Math.rint(
                        1e6
                            * IntStream.range(0, cells.count())
                                .mapToObj(
                                    cell ->
                                        ComplexUtils.polar2Complex(
                                            1,
                                            angles[cell * lattice.basis()]
                                                - 2
                                                    * Math.PI
                                                    * cells.turns(wave, cells.cell(cell))))
                                .reduce(Complex.ZERO, Complex::add)
                                .abs())))
        .map(Supercell::name);
  }

  /** Turns one orbit of sites at a time down its slope. */
  private static double[] relaxed(
      Bonds bonds, Translations even, double[] spiral, RandomStream random) {
    Map<Integer, List<Bonds.Move>> movesOfSite = new TreeMap<>();
    for (Bonds.Move move : bonds.moves()) {
      IntStream.of(move.first(), move.second())
          .filter(site -> site != Bonds.NONE && even.orbit(site) == site)
          .forEach(site -> movesOfSite.computeIfAbsent(site, none -> new ArrayList<>()).add(move));
    }
    double[] turns =
        DoubleStream.generate(() -> 2 * Math.PI * random.uniform()).limit(spiral.length).toArray();
    IntToDoubleFunction angle = site -> spiral[site] + turns[even.orbit(site)];
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      double noise = Math.max(0, 0.5 - (double) sweep / SWEEPS);
      movesOfSite.forEach(
          (site, moves) -> {
            double slope = 0;
            double stiffness = 0;
            for (Bonds.Move move : moves) {
              double own = angle.applyAsDouble(site);
              double other =
                  move.second() == Bonds.NONE
                      ? 0
                      : angle.applyAsDouble(move.first() + move.second() - site);
              slope -=
                  move.second() == Bonds.NONE
                      ? 2 * move.equal() * FastMath.sin(own)
                      : move.unequal() * FastMath.sin(own - other)
                          + move.equal() * FastMath.sin(own + other)
                          - BIQUADRATIC
                              * Math.abs(move.unequal())
                              * FastMath.sin(2 * (own - other));
              stiffness += Math.abs(move.unequal()) + Math.abs(move.equal());
            }
            turns[site] += noise * random.gaussian() - slope / stiffness;
          });
    }
    return IntStream.range(0, spiral.length)
        .mapToDouble(site -> MathUtils.normalizeAngle(angle.applyAsDouble(site), 0))
        .toArray();
  }

  /** Twice that of the moves, with the biquadratic term. */
  private static double energy(Bonds bonds, double[] angles) {
    return bonds.moves().stream()
        .mapToDouble(
            move -> {
              double first = angles[move.first()];
              if (move.second() == Bonds.NONE) {
                return 2 * move.equal() * FastMath.cos(first);
              }
              double cosine = FastMath.cos(first - angles[move.second()]);
              return move.unequal() * cosine
                  + move.equal() * FastMath.cos(first + angles[move.second()])
                  - BIQUADRATIC * Math.abs(move.unequal()) * cosine * cosine;
            })
        .sum();
  }

  /** How far a move's two spins are from parallel: the sine of half their angle. */
  double opposition(Bonds.Move move) {
    return Math.rint(
            1e3 * Math.abs(FastMath.sin((angles[move.first()] - angles[move.second()]) / 2)))
        / 1e3;
  }

  /** As in "order 3x3". Takes its place among the minima, from 0. */
  String describe(int rank) {
    return "order " + wave.orElse(Integer.toString(rank + 1));
  }
}
