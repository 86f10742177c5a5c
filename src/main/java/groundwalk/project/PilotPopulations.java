package groundwalk.project;

import groundwalk.chain.MarkovProcess;
import groundwalk.chain.Swarm;
import groundwalk.core.Generator;
import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import groundwalk.diagnose.Agreement;
import groundwalk.diagnose.PilotChains;
import groundwalk.measure.LocalOperator;
import groundwalk.measure.Signal;
import groundwalk.method.BlindSpot;
import groundwalk.method.Pilot;
import groundwalk.method.Survey;
import java.util.ArrayList;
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
  private static final int POPULATIONS = 8;
  private static final int INSTANTS = 32;
  private static final int MOST_WATCHED = 32;

  /** Only the first few chains have a population. */
  @SuppressWarnings("ArrayRecordComponent") // Shipped, never compared.
  private record Stretch(
      Leg chain, byte[] swarm, double[][] values, NearZeros zeros, double reached) implements Leg {
    @Override
    public void save(Packer out) {
      chain.save(out);
      out.putBytes(swarm).putInt(values.length);
      Stream.of(values).forEach(out::putDoubles);
      zeros.save(out);
      out.putDouble(reached);
    }
  }

  @Override
  public Leg restore(Unpacker in) {
    return new Stretch(
        guideChains.restore(in),
        in.getBytes(),
        Stream.generate(in::getDoubles).limit(in.getInt()).toArray(double[][]::new),
        NearZeros.restore(in),
        in.getDouble());
  }

  @Override
  public Optional<Survey> shortcut() {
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
  private List<Signal> watched() {
    List<Signal> all = projection.chain().signals();
    Signal energy =
        LocalOperator.of(
            "energy", projection.guide().model().hamiltonian(), OptionalDouble.empty());
    return Stream.concat(
            Stream.of(energy),
            IntStream.range(0, all.size())
                .filter(k -> k % (all.size() / MOST_WATCHED + 1) == 0)
                .mapToObj(all::get)
                .filter(signal -> !signal.isEnergy()))
        .toList();
  }

  @Override
  public Leg run(int number, @Nullable Leg last, double length, BooleanSupplier stop) {
    Stretch earlier = (Stretch) last;
    Leg chain =
        guideChains.run(
            number, earlier == null ? null : earlier.chain, length * Projection.PILOT_SPEED, stop);
    boolean paused = chain.reached() < length * Projection.PILOT_SPEED;
    byte[] saved = earlier == null ? new byte[0] : earlier.swarm;
    // A population's stretch is short beside its run, so it is never paused.
    if (paused || number >= POPULATIONS) {
      return new Stretch(
          chain, saved, new double[0][], new NearZeros(), paused ? length / 2 : length);
    }
    Guide guide = projection.guide();
    MarkovProcess process = projection.chain().ensemble().process();
    Generator random = process.stream("pilot population/" + length, number);
    byte[] origin = guideChains.origin(number);
    Swarm swarm =
        saved.length == 0
            ? new Swarm(
                projection::dynamics,
                guide.step(),
                Math.max(Math.min(32, projection.walkers()), projection.walkers() / 16),
                () -> origin,
                process.stream("pilot population", number))
            : Swarm.restore(projection::dynamics, new Unpacker(saved));
    List<Signal> watched = watched();
    double[][] values = new double[watched.size()][INSTANTS];
    NearZeros zeros = new NearZeros();
    double stride = length / 2 / INSTANTS / guide.step();
    for (int instant = saved.length == 0 ? -INSTANTS : 0; instant < INSTANTS; instant++) {
      double energy = 0;
      for (int k = 0; k < stride; k++) {
        swarm.advance();
        energy += swarm.energy / stride;
      }
      if (instant >= 0) {
        values[0][instant] = energy;
        for (int k = 1; k < values.length; k++) {
          Signal signal = watched.get(k);
          values[k][instant] =
              IntStream.range(0, swarm.size())
                      .mapToDouble(slot -> signal.value(List.of(guide.view(swarm.walker(slot)))))
                      .sum()
                  / swarm.size();
        }
        for (int looks = Math.max(1, 32 / origin.length); looks > 0; looks--) {
          zeros.lookAround(
              guide, guide.view(swarm.walker(random.below(swarm.size()))), energy, random);
        }
      }
    }
    return new Stretch(chain, Packer.of(swarm::save), values, zeros, length);
  }

  /** The survey's last blind spot is that of {@link NearZeros}. */
  @Override
  public Optional<Survey> judge(List<Leg> all, double length) {
    List<Stretch> legs = all.stream().map(Stretch.class::cast).toList();
    List<Stretch> populations = legs.subList(0, Math.min(POPULATIONS, legs.size()));
    boolean agree = Agreement.holds(populations.stream().map(Stretch::values).toList(), watched());
    Survey ofGuide =
        guideChains
            .judge(legs.stream().map(Stretch::chain).toList(), length * Projection.PILOT_SPEED)
            .orElse(null);
    if (ofGuide == null || (!agree && ofGuide.settled() && length < 32 * firstLength())) {
      return Optional.empty();
    }
    List<BlindSpot> spots = new ArrayList<>();
    IntStream.range(0, projection.chain().signals().size())
        .mapToObj(ofGuide::blindSpot)
        .forEach(spots::add);
    spots.add(NearZeros.pooled(populations.stream().map(Stretch::zeros).toList()));
    double least = 2 * Ladder.LONGEST * projection.guide().step();
    return Optional.of(
        new Survey(
            Math.max(least, Objects.requireNonNullElse(projection.burnIn(), length)),
            agree && ofGuide.settled(),
            length / 2,
            spots));
  }
}
