package groundwalk.job;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An iteration in which workers sample at a position, and the sum of what they find gives the next.
 * Positions and workers are saved bytes, so that any step can be stored and taken again.
 */
public interface Optimiser extends Serializable {
  int sites();

  /** The name of its result in the run's folder. */
  String file();

  int workers();

  Footprint footprint();

  /** The most numbers in the sums of the next step. */
  int mostSums(byte[] position);

  /** The same for its rows. */
  long mostRows(byte[] position);

  byte[] start();

  /** The workers at one position. They share what is dear to build, so they are for one thread. */
  Workers at(byte[] position);

  interface Workers {
    /** One that has not begun has no saved bytes. */
    Harvest sample(int number, byte @Nullable [] saved);
  }

  /** Takes the rows in the order of their workers, and may overwrite them. */
  Step step(byte[] position, double[] sums, List<float[]> rows);

  /** The file's content, once the search has ended. */
  Optional<byte[]> result(byte[] position);

  /** A worker after its turn, its term of the sums, and its rows of a matrix. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Harvest(byte[] worker, double[] sums, List<float[]> rows) {}

  @SuppressWarnings("ArrayRecordComponent")
  record Step(byte[] position, Iteration iteration) {}

  /**
   * What one step saw, before it moved.
   *
   * @param note what the user should hear of it
   * @param phase "start 1" and so on in the trials of the starts, then "descent", "sector" in the
   *     trials of the symmetry sectors, and "fit" while a guide is fitted to its projection; null
   *     in runs that were stored without it
   * @param start what the parameters began as; null likewise
   * @param sector the symmetry sector on which the state was projected, if any
   */
  record Iteration(
      int iteration,
      double energy,
      double error,
      double variance,
      long samples,
      double stepSize,
      @Nullable String note,
      @Nullable String phase,
      @Nullable String start,
      @Nullable String sector)
      implements Serializable {}
}
