package groundwalk.method.optimise;

import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The bytes of a {@link Schedule} in a checkpoint. Each later format has added to their end. */
final class ScheduleFormat {
  private ScheduleFormat() {}

  static byte[] write(Schedule at) {
    Packer out = new Packer();
    IntStream.of(
            at.iteration,
            at.start,
            at.stage,
            at.done ? 1 : 0,
            at.race == null ? 0 : 1,
            at.control.retries,
            at.block.steps,
            0)
        .forEach(out::putInt);
    DoubleStream.of(
            at.control.ceiling,
            at.control.caution,
            at.block.energies,
            at.block.squares,
            at.reference)
        .forEach(out::putDouble);
    Stream.of(at.parameters, at.control.before, at.block.sums, at.bestParameters)
        .forEach(out::putDoubles);
    out.putInt(at.gathers ? 1 : 0)
        .putInt(at.gatherings)
        .putDouble(at.block.latest)
        .putDouble(at.block.changes)
        .putDouble(at.unfitted);
    out.putInts(at.path).putInt(at.searched ? 1 : 0).putInt(at.racesSectors ? 1 : 0);
    Optional.ofNullable(at.race).ifPresent(race -> race.save(out));
    return out.putDouble(at.spent).finish();
  }

  static Schedule read(OptimisationPlan plan, byte[] saved) {
    Schedule at = new Schedule(plan);
    Unpacker in = new Unpacker(saved);
    at.iteration = in.getInt();
    at.start = in.getInt();
    at.stage = in.getInt();
    at.done = in.getInt() == 1;
    boolean racing = in.getInt() == 1;
    at.control.retries = in.getInt();
    at.block.steps = in.getInt();
    int formerBest = in.getInt();
    at.control.ceiling = in.getDouble();
    at.control.caution = in.getDouble();
    at.block.energies = in.getDouble();
    at.block.squares = in.getDouble();
    at.reference = in.getDouble();
    at.parameters = in.getDoubles();
    at.control.before = in.getDoubles();
    at.block.sums = in.getDoubles();
    at.bestParameters = in.getDoubles();
    if (in.hasMore()) {
      at.gathers = in.getInt() == 1;
      at.gatherings = in.getInt();
      at.block.latest = in.getDouble();
      at.block.changes = in.getDouble();
      at.unfitted = in.getDouble();
    } else {
      // Formats 2 and 3 lack these, so this block cannot show stuck workers.
      at.block.changes = Double.POSITIVE_INFINITY;
    }
    if (in.hasMore()) {
      at.path = in.getInts();
      at.searched = in.getInt() == 1;
      at.racesSectors = in.getInt() == 1;
      at.race = racing ? Race.restore(in) : null;
      at.spent = in.hasMore() ? in.getDouble() : 0;
    } else {
      at.race = racing ? formerRace(at, formerBest) : null;
    }
    return at;
  }

  /**
   * Up to format 6, a race kept only its best start so far, with the sum of its energies as the
   * reference.
   */
  private static Race formerRace(Schedule at, int best) {
    int turn = at.plan.turns()[0];
    Stream<Race.Runner> ahead =
        at.start == 0
            ? Stream.empty()
            : Stream.of(
                new Race.Runner(
                    best, at.path, at.bestParameters, at.reference / (turn - turn / 2), 0));
    at.reference = Double.POSITIVE_INFINITY;
    return new Race(Stream.concat(ahead, at.fresh(at.start)).toList(), Math.min(1, at.start), turn);
  }
}
