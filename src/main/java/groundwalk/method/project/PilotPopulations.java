package groundwalk.method.project;

import groundwalk.core.Bits;
import groundwalk.core.Packer;
import groundwalk.core.RandomStream;
import groundwalk.core.Unpacker;
import groundwalk.job.Equilibration;
import groundwalk.job.Pilot;
import groundwalk.job.RareStates;
import groundwalk.method.chain.MarkovProcess;
import groundwalk.method.chain.Population;
import groundwalk.method.convergence.Agreement;
import groundwalk.method.convergence.PilotChain;
import groundwalk.method.convergence.PilotChains;
import groundwalk.physics.observable.Estimator;
import groundwalk.physics.observable.LocalOperator;
import groundwalk.statistics.Series;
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
 * Finds the time to discard. Small populations from dispersed starts run for doubling times until
 * their second halves agree. Far longer chains of the guide look for its valleys and rare states.
 */
record PilotPopulations(Projection projection, PilotChains guideChains) implements Pilot {
  /** A population's energy must exceed the lowest by so many errors before its valley is left. */
  private static final double CLEARLY = 5;

  /** The autocorrelation time that is allowed for, in instants. */
  private static final double CORRELATED = 4;

  /** How many walkers of each population the run's walkers start from. */
  private static final int STARTS = 4;

  private static final int INSTANTS = 32;
  private static final int MOST_WATCHED = 32;

  /** A chain of the guide, and a population that began at the same string. */
  @SuppressWarnings("ArrayRecordComponent") // Shipped, never compared.
  private record Stretch(
      PilotChain chain, byte[] population, double[][] values, NearZeros zeros, double reached)
      implements Leg {
    @Override
    public void save(Packer out) {
      chain.saveChain(out);
      out.putBytes(population).putInt(values.length);
      Stream.of(values).forEach(out::putDoubles);
      zeros.save(out);
      out.putDouble(reached).putInt(chain.moved() ? 1 : 0);
    }
  }

  @Override
  public Leg restore(Unpacker in) {
    PilotChain chain = guideChains.restoreChain(in);
    byte[] population = in.getBytes();
    double[][] values = Stream.generate(in::getDoubles).limit(in.getInt()).toArray(double[][]::new);
    NearZeros zeros = NearZeros.restore(in);
    double reached = in.getDouble();
    return new Stretch(chain.withSavedFlag(in), population, values, zeros, reached);
  }

  @Override
  public Optional<Equilibration> shortcut() {
    return Optional.empty();
  }

  @Override
  public int chains() {
    return guideChains.chains();
  }

  @Override
  public double firstLength() {
    return 16 * projection.guide().model().timeUnit();
  }

  /** The energy comes first. */
  private List<Estimator> watched() {
    List<Estimator> all = projection.chain().estimators();
    Estimator energy =
        LocalOperator.of(
            "energy", projection.guide().model().hamiltonian(), OptionalDouble.empty());
    return Stream.concat(
            Stream.of(energy),
            IntStream.range(0, all.size())
                .filter(k -> k % (all.size() / MOST_WATCHED + 1) == 0)
                .mapToObj(all::get)
                .filter(estimator -> !estimator.isEnergy()))
        .toList();
  }

  @Override
  public Leg run(int number, @Nullable Leg last, double length, BooleanSupplier stop) {
    Stretch earlier = (Stretch) last;
    PilotChain chain =
        (PilotChain)
            guideChains.run(
                number,
                earlier == null ? null : earlier.chain,
                length * Projection.PILOT_SPEED,
                stop);
    boolean paused = chain.reached() < length * Projection.PILOT_SPEED;
    byte[] saved = earlier == null ? new byte[0] : earlier.population;
    // A population's stretch is short beside its run, so it is never paused.
    if (paused) {
      return new Stretch(chain, saved, new double[0][], new NearZeros(), length / 2);
    }
    Guide guide = projection.guide();
    MarkovProcess process = projection.chain().ensemble().process();
    RandomStream random = process.stream("pilot population/" + length, number);
    Population population =
        saved.length == 0
            ? population(guideChains.origin(number), process.stream("pilot population", number))
            : Population.restore(projection.motion(), new Unpacker(saved));
    List<Estimator> watched = watched();
    double[][] values = new double[watched.size()][INSTANTS];
    NearZeros zeros = new NearZeros();
    double stride = length / 2 / INSTANTS / guide.step();
    for (int instant = saved.length == 0 ? -INSTANTS : 0; instant < INSTANTS; instant++) {
      double energy = 0;
      for (int k = 0; k < stride; k++) {
        population.advance();
        energy += population.energy / stride;
      }
      if (instant >= 0) {
        values[0][instant] = energy;
        for (int k = 1; k < values.length; k++) {
          Estimator estimator = watched.get(k);
          values[k][instant] =
              IntStream.range(0, population.size())
                      .mapToDouble(
                          slot -> estimator.value(List.of(guide.view(population.walker(slot)))))
                      .sum()
                  / population.size();
        }
        for (int looks = Math.max(1, 32 / guide.model().sites()); looks > 0; looks--) {
          zeros.lookAround(
              guide,
              guide.view(population.walker(random.below(population.size()))),
              energy,
              random);
        }
      }
    }
    return new Stretch(chain, Packer.of(population::save), values, zeros, length);
  }

  private Population population(byte[] origin, RandomStream random) {
    int walkers = Math.max(Math.min(32, projection.walkers()), projection.walkers() / 2 / chains());
    return new Population(
        projection.motion(), projection.guide().step(), walkers, () -> origin, random);
  }

  private List<byte[]> walkers(Stretch leg) {
    Population population = Population.restore(projection.motion(), new Unpacker(leg.population));
    return IntStream.range(0, STARTS)
        .mapToObj(k -> population.walker(k * population.size() / STARTS).bits())
        .toList();
  }

  /** The survey's last blind spot is that of {@link NearZeros}. */
  @Override
  public Optional<Equilibration> judge(List<Leg> all, double length) {
    List<Stretch> legs = all.stream().map(Stretch.class::cast).toList();
    Equilibration ofGuide =
        guideChains
            .judge(legs.stream().<Leg>map(Stretch::chain).toList(), length * Projection.PILOT_SPEED)
            .orElse(null);
    if (ofGuide == null) {
      return Optional.empty();
    }
    // In a stored pilot of format 3, only the first eight chains have a population.
    List<Stretch> populations = legs.stream().filter(leg -> leg.values.length > 0).toList();
    List<Estimator> estimators = projection.chain().estimators();
    boolean agree =
        Agreement.holds(
            populations.stream().map(Stretch::values).toList(),
            watched(),
            estimator -> ofGuide.split().contains(estimators.indexOf(estimator)));
    if (!agree && ofGuide.settled() && length < 32 * firstLength()) {
      return Optional.empty();
    }
    List<RareStates> spots = new ArrayList<>();
    IntStream.range(0, estimators.size()).mapToObj(ofGuide::rareStates).forEach(spots::add);
    spots.add(NearZeros.pooled(populations.stream().map(Stretch::zeros).toList()));
    double least = 2 * Reweighting.LONGEST * projection.guide().step();
    return Optional.of(
        new Equilibration(
            Math.max(least, Objects.requireNonNullElse(projection.burnIn(), length)),
            agree && ofGuide.settled(),
            length / 2,
            spots,
            ofGuide.split(),
            ofGuide.starts().isEmpty()
                ? List.of()
                : populations.stream()
                    .flatMap(leg -> walkers(leg).stream())
                    .map(Bits::format)
                    .toList()));
  }

  /**
   * One large population would soon leave every valley but the lowest. So a pilot population whose
   * energy is clearly higher than another's moves there, and its chain with it.
   */
  @Override
  public List<Leg> exchange(List<Leg> all, double length) {
    List<Stretch> legs = all.stream().map(Stretch.class::cast).toList();
    double longer = length * Projection.PILOT_SPEED;
    if (length == firstLength()
        || !guideChains.mayExchange(longer)
        || legs.stream().anyMatch(leg -> leg.values.length == 0)) {
      return all;
    }
    BitSet leaving = higher(legs, length);
    List<Integer> donors = guideChains.donors(leaving, longer);
    // Where no population has to move, a chain may still be caught in a valley that has no weight.
    List<PilotChain> own = legs.stream().map(Stretch::chain).toList();
    List<PilotChain> chains =
        leaving.isEmpty()
            ? guideChains.exchange(List.copyOf(own), longer).stream()
                .map(PilotChain.class::cast)
                .toList()
            : guideChains.moved(own, donors, donor -> walkers(legs.get(donor)).get(0), longer);
    List<Leg> next = new ArrayList<>();
    for (Stretch leg : legs) {
      int number = next.size();
      byte[] population =
          donors.get(number) == number
              ? leg.population
              : Packer.of(
                  population(
                          guideChains.position(chains.get(number)),
                          projection.chain().ensemble().process().stream(
                              "moved population/" + length, number))
                      ::save);
      next.add(new Stretch(chains.get(number), population, leg.values, leg.zeros, leg.reached));
    }
    return next;
  }

  /** Those above the lowest by more than chance, and than their small size explains. */
  private static BitSet higher(List<Stretch> legs, double length) {
    double[] means = legs.stream().mapToDouble(leg -> Series.mean(leg.values[0])).toArray();
    double[] squares =
        legs.stream()
            .mapToDouble(leg -> Series.variance(leg.values[0]) * CORRELATED / INSTANTS)
            .toArray();
    BitSet higher = new BitSet();
    for (int own = 0; own < means.length; own++) {
      for (int other = 0; other < means.length; other++) {
        // A population's bias is half its energy's squared error times the time; four times that is
        // allowed.
        double margin = CLEARLY * Math.sqrt(squares[own] + squares[other]) + squares[own] * length;
        if (means[own] - means[other] > margin + 1e-9 * Math.abs(means[own])) {
          higher.set(own);
        }
      }
    }
    return higher;
  }
}
