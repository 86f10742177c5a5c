package groundwalk.method.optimise;

import groundwalk.core.BadInputException;
import groundwalk.core.RandomStream;
import groundwalk.core.Unpacker;
import groundwalk.job.Footprint;
import groundwalk.job.Optimiser;
import groundwalk.method.ansatz.Parametrisation;
import groundwalk.physics.dynamics.KernelChoice;
import groundwalk.physics.model.GeneralModel;
import groundwalk.physics.model.Model;
import groundwalk.physics.operator.Charges;
import groundwalk.physics.operator.PauliSum;
import groundwalk.physics.state.Sector;
import groundwalk.physics.state.State;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
 * @param axis null unless the result is to guide the projection of a singlet
 */
public record StochasticReconfiguration(
    PauliSum hamiltonian,
    @Nullable Charges charges,
    OptimisationPlan plan,
    int workers,
    @Nullable OrderAxis axis,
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

  /**
   * Beyond so many parameters S is not formed, since its triangle would pass 150 MB in every task.
   */
  static final int MOST_IN_A_TRIANGLE = 6000;

  /**
   * The sizes of one step. The imaginary parts of a sample's derivatives are a row of their own.
   */
  private record Shape(int size, int samples, int rowsOfSample, int workers) {
    /** Whether the workers hand in their samples' derivatives, in place of their terms of S. */
    boolean keepsSamples() {
      return size > Math.min(samples * rowsOfSample, MOST_IN_A_TRIANGLE);
    }

    int sums(boolean fitting) {
      return StepSums.length(size, keepsSamples(), fitting);
    }

    long rows() {
      return keepsSamples() ? (size + 1L) * (samples + workers) * rowsOfSample : 0;
    }
  }

  private Shape shape(Starts.Entrant entrant, int samples) {
    return new Shape(
        entrant.form().size(), samples, entrant.sectors().isComplex() ? 2 : 1, workers);
  }

  private Shape shape(byte[] position) {
    Schedule at = ScheduleFormat.read(plan, position);
    return shape(at.entrant(), at.samples());
  }

  @Override
  public int sites() {
    return plan.starts().get(0).valley().length;
  }

  /** That of the largest step. */
  @Override
  public Footprint footprint() {
    return IntStream.range(0, plan.starts().size())
        .boxed()
        .flatMap(
            start ->
                Stream.concat(
                        plan.samples().get(start).stream(),
                        Stream.of(Math.min(plan.raceSamples(), plan.samples().get(start).get(0))))
                    .map(samples -> shape(plan.starts().get(start), samples)))
        .map(
            shape -> {
              double sums = (double) Double.BYTES * shape.sums(true);
              double rows = (double) Float.BYTES * shape.rows();
              return new Footprint(
                  "an optimisation of "
                      + shape.size
                      + " parameters"
                      + (shape.keepsSamples() ? " with " + shape.samples + " samples" : ""),
                  DRIVER_COPIES * sums + rows,
                  TASK_COPIES * sums + ROW_COPIES * rows / workers,
                  workers);
            })
        .max(Comparator.comparingDouble(own -> own.driverBytes() + own.taskBytes()))
        .orElseThrow();
  }

  @Override
  public int mostSums(byte[] position) {
    return shape(position).sums(true);
  }

  @Override
  public long mostRows(byte[] position) {
    return shape(position).rows();
  }

  @Override
  public byte[] start() {
    return ScheduleFormat.write(new Schedule(plan));
  }

  /** The state before the first step, with which a job can be checked. */
  public State firstState() {
    Starts.Entrant first = plan.starts().get(0);
    return first.sectors().form(new int[0]).state(first.parameters());
  }

  @Override
  public Workers at(byte[] position) {
    Schedule at = ScheduleFormat.read(plan, position);
    Starts.Entrant entrant = at.entrant();
    Parametrisation form = entrant.sectors().form(at.path);
    Shape shape = shape(entrant, at.samples());
    State whole = form.state(at.parameters);
    Model model =
        GeneralModel.of(hamiltonian, charges == null ? whole : new Sector(whole, charges));
    boolean gathers =
        (at.gathers || (entrant.ordered() && at.beginsTrial()))
            && model.state().objectionTo(entrant.valley()).isEmpty();
    Worker.Target target =
        new Worker.Target(
            model,
            kernel,
            form,
            form.derivatives(whole),
            Worker.stride(sites(), form.cost(hamiltonian)),
            at.control.hasNoEnergy());
    int samples = (at.samples() - 1) / workers + 1;
    return (number, stored) -> {
      byte[] saved = stored == null ? new byte[0] : stored;
      Worker worker =
          saved.length == 0
              ? new Worker(target, RandomStream.stream(seed, "optimise/" + sites() + "/" + number))
              : new Worker(target, new Unpacker(saved));
      try {
        Covariances.Builder moments =
            new Covariances.Builder(shape.size, shape.keepsSamples(), samples * shape.rowsOfSample);
        worker.sample(samples, gathers ? entrant.valley() : null, moments);
        Covariances sampled = moments.finish();
        StepSums sums =
            new StepSums(
                sampled,
                moments.rows,
                at.isFitting() ? worker.project(samples, sampled.energy()) : null);
        return new Harvest(worker.save(), sums.packed(), sums.rows());
      } catch (BadInputException overflow) {
        // The step will be undone, so the worker stays where it was.
        double[] failed = new double[shape.sums(at.isFitting())];
        Arrays.fill(failed, Double.NaN);
        return new Harvest(saved, failed, List.of());
      }
    };
  }

  @Override
  public Step step(byte[] position, double[] sums, List<float[]> rows) {
    Schedule at = ScheduleFormat.read(plan, position);
    Iteration iteration =
        at.advance(
            StepSums.unpack(at.parameters.length, sums, rows, at.isFitting()),
            hamiltonian.constant());
    if (axis != null && at.done && at.isFitting()) {
      at.parameters =
          axis.freed(
              at.entrant().form(), at.parameters, RandomStream.stream(seed, "axis/" + sites()));
    }
    return new Step(ScheduleFormat.write(at), iteration);
  }

  @Override
  public Optional<byte[]> result(byte[] position) {
    Schedule at = ScheduleFormat.read(plan, position);
    return at.done
        ? Optional.of(at.entrant().sectors().form(at.path).stored(at.parameters).bytes())
        : Optional.empty();
  }
}
