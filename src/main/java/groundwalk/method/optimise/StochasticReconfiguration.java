package groundwalk.method.optimise;

import groundwalk.core.BadInputException;
import groundwalk.core.RandomStream;
import groundwalk.core.Unpacker;
import groundwalk.job.Footprint;
import groundwalk.job.Optimiser;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.model.GeneralModel;
import groundwalk.physics.model.Model;
import groundwalk.physics.operator.Charges;
import groundwalk.physics.operator.PauliSum;
import groundwalk.physics.state.Sector;
import groundwalk.physics.state.State;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Variational Monte Carlo by stochastic reconfiguration (S. Sorella, Phys. Rev. Lett. 80, 4558
 * (1998)), which follows imaginary time within the ansatz.
 *
 * <p>Let O_k be the derivative of log psi by the parameter p_k, E_L the local energy, and let
 * Cov(A, B) be the real part of the covariance of A* and B over |psi|^2. A step of imaginary time t
 * is
 *
 * <pre>
 *   p becomes p + t x,  where  S x = f,  S_kl = Cov(O_k, O_l),  f_k = -Cov(O_k, E_L).
 * </pre>
 *
 * <p>{@link Worker} samples, {@link Covariances} holds S and f, {@link NaturalGradient} solves for
 * x, {@link StepControl} chooses t, and {@link Schedule} decides when to stop.
 *
 * @param charges the sector, if H conserves anything
 * @param entrants one for each of the plan's starts
 * @param axis null unless the result is to guide the projection of a singlet
 * @param keepsSamples whether the workers hand in their samples' derivatives, in place of their
 *     terms of S
 */
public record StochasticReconfiguration(
    PauliSum hamiltonian,
    @Nullable Charges charges,
    List<Starts.Entrant> entrants,
    Schedule.Plan plan,
    int workers,
    @Nullable OrderAxis axis,
    boolean keepsSamples,
    long seed,
    KernelChoice kernel,
    String file)
    implements Optimiser {
  /**
   * In copies of a step's sums: the driver receives them as bytes, and makes the metric of them.
   */
  private static final double DRIVER_COPIES = 4;

  /** A task holds the sums that wait in the tree, and Spark copies what it hands in. */
  private static final double TASK_COPIES = 7;

  /** The same for a worker's rows. */
  private static final double ROW_COPIES = 5;

  @Override
  public int sites() {
    return entrants.get(0).origin().length;
  }

  private int size() {
    return entrants.get(0).form().size();
  }

  @Override
  public Footprint footprint() {
    double sums = (double) Double.BYTES * mostSums();
    double rows = (double) Float.BYTES * mostRows();
    return new Footprint(
        "an optimisation of "
            + size()
            + " parameters"
            + (keepsSamples ? " with " + Collections.max(plan.samples()) + " samples" : ""),
        DRIVER_COPIES * sums + rows,
        TASK_COPIES * sums + ROW_COPIES * rows / workers,
        workers);
  }

  @Override
  public int mostSums() {
    return StepSums.length(size(), keepsSamples, true);
  }

  @Override
  public long mostRows() {
    return keepsSamples ? (size() + 1L) * rows(Collections.max(plan.samples()) + workers) : 0;
  }

  /** The imaginary parts of a sample's derivatives are a row of their own. */
  private int rows(int samples) {
    return entrants.get(0).form().isComplex() ? 2 * samples : samples;
  }

  @Override
  public byte[] start() {
    return new Schedule(plan).save();
  }

  /** The state before the first step, with which a job can be checked. */
  public State firstState() {
    return entrants.get(0).form().state(entrants.get(0).parameters());
  }

  @Override
  public Workers at(byte[] position) {
    Schedule at = new Schedule(plan, position);
    Starts.Entrant entrant = entrants.get(at.start);
    State whole = entrant.form().state(at.parameters);
    Model model =
        GeneralModel.of(hamiltonian, charges == null ? whole : new Sector(whole, charges));
    boolean gathers =
        (at.gathers || (entrant.ordered() && at.beginsTrial()))
            && model.state().objectionTo(entrant.origin()).isEmpty();
    Worker.Target target =
        new Worker.Target(
            model,
            kernel,
            entrant.form(),
            entrant.form().derivatives(whole),
            Worker.stride(sites(), entrant.form().cost(hamiltonian)));
    int samples = (at.samples() - 1) / workers + 1;
    return (number, stored) -> {
      byte[] saved = stored == null ? new byte[0] : stored;
      Worker worker =
          saved.length == 0
              ? new Worker(target, RandomStream.stream(seed, "optimise/" + sites() + "/" + number))
              : new Worker(target, new Unpacker(saved));
      try {
        Covariances.Builder moments = new Covariances.Builder(size(), keepsSamples, rows(samples));
        worker.sample(samples, gathers ? entrant.origin() : null, moments);
        Covariances sampled = moments.finish();
        StepSums sums =
            new StepSums(
                sampled,
                moments.rows,
                at.isFitting() ? worker.project(samples, sampled.energy()) : null);
        return new Harvest(worker.save(), sums.packed(), sums.rows());
      } catch (BadInputException overflow) {
        // The step will be undone, so the worker stays where it was.
        double[] failed = new double[StepSums.length(size(), keepsSamples, at.isFitting())];
        Arrays.fill(failed, Double.NaN);
        return new Harvest(saved, failed, List.of());
      }
    };
  }

  @Override
  public Step step(byte[] position, double[] sums, List<float[]> rows) {
    Schedule at = new Schedule(plan, position);
    Iteration iteration =
        at.advance(StepSums.unpack(size(), sums, rows, at.isFitting()), hamiltonian.constant());
    if (axis != null && at.done && at.isFitting()) {
      at.parameters =
          axis.freed(
              entrants.get(at.start).form(),
              at.parameters,
              RandomStream.stream(seed, "axis/" + sites()));
    }
    return new Step(at.save(), iteration);
  }

  @Override
  public Optional<byte[]> result(byte[] position) {
    Schedule at = new Schedule(plan, position);
    return at.done
        ? Optional.of(entrants.get(at.start).form().stored(at.parameters).bytes())
        : Optional.empty();
  }
}
