package groundwalk.method.chain;

import groundwalk.core.Packer;
import groundwalk.core.RandomStream;
import groundwalk.core.Unpacker;
import groundwalk.physics.dynamics.Dynamics;
import groundwalk.physics.observable.Meter;
import groundwalk.physics.operator.Flips;
import groundwalk.physics.state.Walker;
import org.jspecify.annotations.Nullable;

/** The one Gillespie loop: a position, a clock and the move that comes next. */
public final class Trajectory {
  private final RandomStream random;
  private final Dynamics dynamics;
  private final Walker walker;
  private final Flips pending;
  private double nextMove;
  private long moves;

  /** Every move up to this time is made. */
  private double clock;

  public Trajectory(Dynamics dynamics, RandomStream random, double clock) {
    this(dynamics, random);
    restart(clock);
  }

  /** It has no next move until {@link #restart}. */
  public Trajectory(Dynamics dynamics, RandomStream random) {
    this.random = random;
    this.dynamics = dynamics;
    walker = dynamics.walker();
    pending = new Flips(walker.bits().length);
  }

  /** Sets the clock, and draws the next move afresh. In continuous time that changes no odds. */
  public void restart(double time) {
    clock = time;
    nextMove = time + dynamics.plan(random, pending);
  }

  static Trajectory restore(MarkovProcess process, Unpacker in) {
    Trajectory path = new Trajectory(process.dynamics(in.getBytes()), RandomStream.restore(in));
    path.clock = in.getDouble();
    path.nextMove = in.getDouble();
    path.moves = in.getLong();
    for (int count = in.getInt(); count > 0; count--) {
      path.pending.add(in.getInt());
    }
    path.walker.restore(in);
    return path;
  }

  void save(Packer out) {
    random.save(out.putBytes(walker.bits()));
    out.putDouble(clock).putDouble(nextMove).putLong(moves).putInt(pending.count());
    for (int k = 0; k < pending.count(); k++) {
      out.putInt(pending.site(k));
    }
    walker.save(out);
  }

  /**
   * Makes the moves up to {@code until}, but no more than {@code budget}. Holding times too short
   * to change the clock carry no weight, and the loop goes on through them.
   *
   * @return whether the path has reached {@code until}
   */
  public boolean run(double until, int budget, @Nullable Meter meter) {
    for (int left = budget; nextMove <= until; left--) {
      if (left == 0) {
        return false;
      }
      clock = nextMove;
      if (pending.count() > 0) {
        walker.move(pending);
        moves++;
        if (meter != null) {
          meter.moved(clock, pending);
        }
      }
      nextMove += dynamics.plan(random, pending);
    }
    clock = until;
    return true;
  }

  /** The move that comes next; null if that is later than this. */
  @Nullable Flips due(double until) {
    return nextMove <= until ? pending : null;
  }

  double clock() {
    return clock;
  }

  public long moves() {
    return moves;
  }

  Walker walker() {
    return walker;
  }

  String kernel() {
    return dynamics.kernel();
  }
}
