package groundwalk.job;

import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Finds the {@link Equilibration} of a point before its run, with a few chains whose length doubles
 * until it is satisfied.
 */
public interface Pilot {
  /** One chain after a segment of its run. */
  interface Segment {
    /** The length that it has reached, less than the one asked for if it was paused. */
    double reached();

    void save(Packer out);
  }

  Segment restore(Unpacker in);

  /** That of a point that needs no chains for it. */
  Optional<Equilibration> shortcut();

  int chains();

  double firstLength();

  /**
   * Runs chain {@code number} up to {@code length}, or until {@code stop} pauses it. Pauses change
   * no result.
   */
  Segment run(int number, @Nullable Segment earlier, double length, BooleanSupplier stop);

  /** What they have found, or nothing if the chains must run twice as long. */
  Optional<Equilibration> assess(List<Segment> segments, double length);

  /** Before they go on: moves the chains out of valleys that are shown not to matter. */
  List<Segment> exchange(List<Segment> segments, double length);
}
