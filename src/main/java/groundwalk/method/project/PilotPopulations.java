package groundwalk.method.project;

import groundwalk.core.Bits;
import groundwalk.core.Packer;
import groundwalk.core.RandomStream;
import groundwalk.core.Unpacker;
import groundwalk.job.Equilibration;
import groundwalk.job.Pilot;
import groundwalk.method.chain.Population;
import groundwalk.method.convergence.Agreement;
import groundwalk.method.convergence.MirrorImages;
import groundwalk.method.convergence.PilotChain;
import groundwalk.method.convergence.PilotChains;
import groundwalk.method.convergence.ValleyExchange;
import groundwalk.physics.observable.Estimator;
import groundwalk.physics.observable.LocalOperator;
import groundwalk.spark.loop.Segment;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds a projection's burn-in. Small populations from dispersed starts run for doubling times
 * until their second halves agree. Far longer chains of the guide look for its valleys and rare
 * states.
 */
record PilotPopulations(Projection projection, PilotChains guideChains) implements Pilot {
  /**
   * In time units. A population's energy relaxes within a few, and the first half must outlast
   * that.
   */
  private static final int FIRST_LENGTH = 16;

  /** Five doublings, after which the pilot has cost about as much as a default run. */
  private static final int PATIENCE = 32;

  /**
   * Two doublings. Before that, populations that still remember their starts look as if they were
   * stuck.
   */
  private static final int SETTLING = 4;

  /**
   * R-hat is noisy, so an observable is given up early only if it would need this many times the
   * longest pilot.
   */
  private static final int HOPELESS = 2;

  /**
   * At which a second half is looked at: twice the autocorrelation times that {@link Agreement}
   * asks for.
   */
  private static final int INSTANTS = 32;

  /** Each costs an evaluation for every walker and instant. */
  private static final int MOST_WATCHED = 32;

  /** A smaller population follows the guide more than the ground state. */
  private static final int FEWEST_WALKERS = 32;

  /**
   * Walkers times sites that are searched for near-zeros at each instant, so a small system gets
   * more looks.
   */
  private static final int SEARCHED_SITES = 32;

  /** How many walkers of each population the run's walkers start from. */
  private static final int STARTS = 4;

  @Override
  public Segment restore(Unpacker in) {
    return PilotPopulation.restore(guideChains, in);
  }

  @Override
  public Optional<Equilibration> shortcut() {
    return Optional.ofNullable(
            projection.guide().model().state().isBatched() ? projection.burnIn() : null)
        .map(Equilibration::trusting);
  }

  @Override
  public int chains() {
    return guideChains.chains();
  }

  @Override
  public double firstLength() {
    return FIRST_LENGTH * projection.guide().model().timeUnit();
  }

  /** Beside the energy, which a population measures by itself. */
  private List<Estimator> watched() {
    List<Estimator> all = projection.chain().estimators();
    return IntStream.range(0, all.size())
        .filter(k -> k % (all.size() / MOST_WATCHED + 1) == 0)
        .mapToObj(all::get)
        .filter(estimator -> !estimator.isEnergy())
        .toList();
  }

  @Override
  public Segment run(int number, @Nullable Segment last, double length, BooleanSupplier stop) {
    PilotPopulation earlier = (PilotPopulation) last;
    PilotChain chain =
        (PilotChain)
            guideChains.run(
                number,
                earlier == null ? null : earlier.chain(),
                length * Projection.PILOT_SPEED,
                stop);
    byte[] saved = earlier == null ? new byte[0] : earlier.population();
    // A population's segment is short beside its run, so only the chain is ever paused.
    if (chain.reached() < length * Projection.PILOT_SPEED) {
      return new PilotPopulation(
          chain, saved, new double[0], new double[0][], new NearZeroSums(), length / 2);
    }
    Guide guide = projection.guide();
    RandomStream random = stream("pilot population/" + length, number);
    Population population =
        saved.length == 0
            ? population(guideChains.starts().origin(number), stream("pilot population", number))
            : Population.restore(projection.motion(), new Unpacker(saved));
    List<Estimator> watched = watched();
    double[] energies = new double[INSTANTS];
    double[][] values = new double[watched.size()][INSTANTS];
    NearZeroSums zeros = new NearZeroSums();
    double stride = length / 2 / INSTANTS / guide.step();
    for (int instant = saved.length == 0 ? -INSTANTS : 0; instant < INSTANTS; instant++) {
      double energy = 0;
      for (int k = 0; k < stride; k++) {
        population.advance();
        energy += population.energy / stride;
      }
      if (instant >= 0) {
        energies[instant] = energy;
        for (int k = 0; k < values.length; k++) {
          values[k][instant] = mean(watched.get(k), population);
        }
        for (int looks = Math.max(1, SEARCHED_SITES / guide.model().sites()); looks > 0; looks--) {
          zeros.lookAround(
              guide,
              guide.view(population.walker(random.below(population.size()))),
              energy,
              random);
        }
      }
    }
    return new PilotPopulation(chain, Packer.of(population::save), energies, values, zeros, length);
  }

  private double mean(Estimator estimator, Population population) {
    return IntStream.range(0, population.size())
            .mapToDouble(
                slot -> estimator.value(List.of(projection.guide().view(population.walker(slot)))))
            .sum()
        / population.size();
  }

  private RandomStream stream(String purpose, int number) {
    return projection.chain().ensemble().process().stream(purpose, number);
  }

  /** Together, the pilot's populations have half the walkers of one task in the run. */
  private Population population(byte[] origin, RandomStream random) {
    int walkers =
        Math.max(
            Math.min(FEWEST_WALKERS, projection.walkers()), projection.islandSize() / 2 / chains());
    return new Population(
        projection.motion(), projection.guide().step(), walkers, () -> origin, random);
  }

  private List<byte[]> walkers(PilotPopulation pilot) {
    Population population =
        Population.restore(projection.motion(), new Unpacker(pilot.population()));
    return IntStream.range(0, STARTS)
        .mapToObj(k -> population.walker(k * population.size() / STARTS).bits())
        .toList();
  }

  @Override
  public Optional<Equilibration> assess(List<Segment> segments, double length) {
    List<PilotPopulation> pilots = segments.stream().map(PilotPopulation.class::cast).toList();
    Equilibration ofGuide =
        guideChains
            .assess(
                pilots.stream().<Segment>map(PilotPopulation::chain).toList(),
                length * Projection.PILOT_SPEED)
            .orElse(null);
    if (ofGuide == null) {
      return Optional.empty();
    }
    // In a stored pilot of format 3, only the first eight chains have a population.
    List<PilotPopulation> populations = pilots.stream().filter(PilotPopulation::hasRun).toList();
    List<Estimator> estimators = projection.chain().estimators();
    List<Estimator> split = ofGuide.split().stream().map(estimators::get).toList();
    boolean agree = agree(populations, split);
    if (!agree && ofGuide.settled() && length >= SETTLING * firstLength()) {
      List<Estimator> more =
          Stream.concat(split.stream(), caughtInImages(populations, length).stream())
              .distinct()
              .toList();
      agree = agree(populations, more);
      split = agree ? more : split;
    }
    if (!agree && ofGuide.settled() && length < PATIENCE * firstLength()) {
      return Optional.empty();
    }
    double longestWindow = Lags.window(Lags.COUNT - 1) * projection.guide().step();
    return Optional.of(
        new Equilibration(
            Math.max(longestWindow, Objects.requireNonNullElse(projection.burnIn(), length)),
            agree && ofGuide.settled(),
            length / 2,
            ofGuide.rareStates(),
            NearZeroSums.pooled(populations.stream().map(PilotPopulation::zeros).toList()),
            split.stream().map(estimators::indexOf).toList(),
            ofGuide.starts().isEmpty()
                ? List.of()
                : populations.stream()
                    .flatMap(pilot -> walkers(pilot).stream())
                    .map(Bits::format)
                    .toList()));
  }

  /**
   * A population can stay in one mirror image although the guide's chains cross, since they run far
   * longer and the guide may be less ordered. Finds the estimators that tell images apart and on
   * which no pilot of the allowed length would agree. If there are any, those that tell images
   * apart and were not watched are suspect too.
   */
  private List<Estimator> caughtInImages(List<PilotPopulation> populations, double length) {
    double longest = PATIENCE * firstLength();
    double factor = length < longest ? HOPELESS * longest / length : 1;
    List<Estimator> watched = watched();
    List<double[][]> values = populations.stream().map(PilotPopulation::values).toList();
    List<Estimator> stuck =
        watched.stream()
            .filter(
                estimator ->
                    !Agreement.mayHoldAfter(
                        factor, Agreement.Watched.of(values, watched, estimator::equals)))
            .toList();
    if (stuck.isEmpty()) {
      return stuck;
    }
    MirrorImages images =
        new MirrorImages(
            projection.guide().model(), populations.stream().map(PilotPopulation::chain).toList());
    return projection.chain().estimators().stream()
        .filter(estimator -> stuck.contains(estimator) || !watched.contains(estimator))
        .filter(images::canTellApart)
        .toList();
  }

  private boolean agree(List<PilotPopulation> populations, List<Estimator> passedOver) {
    List<Agreement.Watched> series =
        new ArrayList<>(
            Agreement.Watched.of(
                populations.stream().map(PilotPopulation::values).toList(),
                watched(),
                estimator -> !passedOver.contains(estimator)));
    Estimator energy =
        LocalOperator.of(
            "energy", projection.guide().model().hamiltonian(), OptionalDouble.empty());
    if (!passedOver.contains(energy)) {
      series.add(
          new Agreement.Watched(
              populations.stream().map(PilotPopulation::energies).toArray(double[][]::new),
              energy.rounding()));
    }
    return Agreement.holds(series);
  }

  /**
   * One large population would soon leave every valley but the lowest. So a pilot population whose
   * energy is clearly higher than another's moves there, and its chain with it.
   */
  @Override
  public List<Segment> exchange(List<Segment> segments, double length) {
    List<PilotPopulation> pilots = segments.stream().map(PilotPopulation.class::cast).toList();
    ValleyExchange valleys = guideChains.valleys();
    double longer = length * Projection.PILOT_SPEED;
    if (length == firstLength()
        || !valleys.isAllowed(longer)
        || !pilots.stream().allMatch(PilotPopulation::hasRun)) {
      return segments;
    }
    List<double[]> energies = pilots.stream().map(PilotPopulation::energies).toList();
    BitSet leaving = PopulationEnergies.higher(energies, length);
    // One that stays only because it may be biased is no donor.
    List<Integer> amongLowest =
        valleys.donors(pilots.size(), PopulationEnergies.higher(energies, 0), longer);
    List<Integer> donors =
        IntStream.range(0, pilots.size())
            .mapToObj(number -> leaving.get(number) ? amongLowest.get(number) : number)
            .toList();
    List<PilotChain> own = pilots.stream().map(PilotPopulation::chain).toList();
    // Where no population has to move, a chain may still be caught in a valley that has no weight.
    List<PilotChain> chains =
        leaving.isEmpty()
            ? valleys.byWeight(own, longer)
            : valleys.moved(own, donors, donor -> walkers(pilots.get(donor)).get(0), longer);
    List<Segment> next = new ArrayList<>();
    for (PilotPopulation pilot : pilots) {
      int number = next.size();
      PilotChain chain = chains.get(number);
      next.add(
          pilot.with(
              chain,
              leaving.get(number)
                  ? Packer.of(
                      population(
                              valleys.position(chain), stream("moved population/" + length, number))
                          ::save)
                  : pilot.population()));
    }
    return next;
  }
}
