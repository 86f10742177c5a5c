package groundwalk.method.chain;

import groundwalk.core.Packer;
import groundwalk.core.RandomStream;
import groundwalk.core.Unpacker;
import groundwalk.physics.dynamics.Dynamics;
import groundwalk.physics.dynamics.GuidedDynamics;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.state.BatchWalker;
import groundwalk.physics.state.Prefetch;
import groundwalk.physics.state.Walker;
import groundwalk.statistics.SystematicResampling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The walkers of Green's function Monte Carlo in continuous time. Their number is fixed. In each
 * step they are weighted by exp(-integral of the local energy) and then resampled.
 */
public final class Population {
  public final double step;
  private final double typicalEnergy;
  private final RandomStream random;
  private final Member[] members;
  private final double[] weights;

  /** For each slot, the one that the last resampling filled it from. */
  public final int[] sources;

  /**
   * Of the last step: the log of the mean weight, and the weighted mean of the local energy at its
   * end.
   */
  public double logWeight;

  public double energy;

  /** The walkers over the number of equal weights that would be as good as the last step's. */
  public double unevenness;

  /**
   * How walkers move.
   *
   * @param typicalEnergy any value gives the same means; one near the guide's gives the least noise
   */
  public record Motion(Function<byte[], GuidedDynamics> dynamics, double typicalEnergy) {}

  /** Takes each walker's position when it is asked for. */
  public Population(
      Motion guide, double step, int walkers, Supplier<byte[]> starts, RandomStream random) {
    typicalEnergy = guide.typicalEnergy;
    this.step = step;
    this.random = random;
    members = new Member[walkers];
    Arrays.setAll(members, slot -> new Member(guide.dynamics.apply(starts.get())));
    weights = new double[walkers];
    sources = new int[walkers];
  }

  /** Its walkers have fresh caches, so they may round otherwise than the saved ones would have. */
  public static Population restore(Motion guide, Unpacker in) {
    RandomStream random = RandomStream.restore(in);
    return new Population(guide, in.getDouble(), in.getInt(), in::getBytes, random);
  }

  public void save(Packer out) {
    random.save(out);
    out.putDouble(step).putInt(members.length);
    positions().forEach(out::putBytes);
  }

  public List<byte[]> positions() {
    return Stream.of(members).map(member -> member.walker().bits()).toList();
  }

  public int size() {
    return members.length;
  }

  public Walker walker(int slot) {
    return members[slot].walker();
  }

  public String kernel() {
    return members[0].kernel();
  }

  /** Takes one step, and returns its jumps. */
  public long advance() {
    long before = moves();
    if (members[0].walker() instanceof BatchWalker) {
      runTogether();
    } else {
      for (Member member : members) {
        member.begin();
        member.path.run(step, Integer.MAX_VALUE, null);
      }
    }
    double least = Double.POSITIVE_INFINITY;
    for (Member member : members) {
      least = Math.min(least, member.action);
    }
    double sum = 0;
    double squares = 0;
    double excess = 0;
    for (int slot = 0; slot < members.length; slot++) {
      double weight = StrictMath.exp(least - members[slot].action);
      weights[slot] = weight;
      sum += weight;
      squares += weight * weight;
      excess += weight * (members[slot].energy - members[0].energy);
    }
    logWeight = StrictMath.log(sum / members.length) - least;
    energy = members[0].energy + excess / sum;
    unevenness = members.length * squares / (sum * sum);
    resample();
    return moves() - before;
  }

  private long moves() {
    long moves = 0;
    for (Member member : members) {
      moves += member.path.moves();
    }
    return moves;
  }

  /** The walkers take turns at one jump each, so that one batch serves them all. */
  private void runTogether() {
    Prefetch prefetch = new Prefetch();
    Flips none = new Flips(walker(0).bits().length);
    List<Member> moving = new ArrayList<>(List.of(members));
    moving.forEach(member -> member.dynamics.announce(none, prefetch));
    prefetch.evaluate();
    moving.forEach(Member::begin);
    while (!moving.isEmpty()) {
      for (Member member : moving) {
        member.dynamics.announce(Objects.requireNonNullElse(member.path.due(step), none), prefetch);
      }
      prefetch.evaluate();
      List<Member> unfinished = new ArrayList<>();
      for (Member member : moving) {
        if (!member.path.run(step, 1, null)) {
          unfinished.add(member);
        }
      }
      moving = unfinished;
    }
  }

  private void resample() {
    SystematicResampling.choose(weights, random.uniform(), sources);
    for (int slot = 0; slot < members.length; slot++) {
      if (sources[slot] != slot) {
        members[slot].walker().copyFrom(members[sources[slot]].walker());
      }
    }
  }

  /** A chain that integrates its local energy over the holding times that it draws. */
  private final class Member implements Dynamics {
    private final GuidedDynamics dynamics;
    private final Trajectory path;
    private double left;
    double action;
    double energy;

    Member(GuidedDynamics dynamics) {
      this.dynamics = dynamics;
      path = new Trajectory(this, random);
    }

    void begin() {
      left = step;
      action = 0;
      path.restart(0);
    }

    @Override
    public double plan(RandomStream stream, Flips next) {
      double held = dynamics.plan(stream, next);
      energy = dynamics.localEnergy();
      if ((typicalEnergy - energy) * step > 1) {
        return slowed(held);
      }
      double within = held < left ? held : left;
      action += within * energy;
      left -= within;
      return held;
    }

    /**
     * Where the guide is too small, the weight grows at a high rate x = E - E_L, and rare long
     * stays would give it a Pareto tail. So the stay is drawn with the rate L = R - x + 1 / step,
     * in place of the escape rate R. The likelihood ratio leaves a growth of at most 1 / step, and
     * the factor R / L at the jump.
     */
    private double slowed(double held) {
      double escape = dynamics.totalRate();
      double rate = Math.max(0, escape - (typicalEnergy - energy)) + 1 / step;
      double stay = rate < escape ? held * escape / rate : held;
      double within = stay < left ? stay : left;
      action += within * (energy + Math.max(0, escape - rate));
      action -= stay <= left && rate < escape ? StrictMath.log(escape / rate) : 0;
      left -= within;
      return stay;
    }

    @Override
    public Walker walker() {
      return dynamics.walker();
    }

    @Override
    public String kernel() {
      return dynamics.kernel();
    }
  }
}
