package groundwalk.store;

import groundwalk.method.Effort;
import groundwalk.method.Method;
import groundwalk.method.Projected;
import groundwalk.method.Search;
import groundwalk.method.Verdict;
import groundwalk.stats.ControlTrace;
import groundwalk.stats.Estimate;
import groundwalk.stats.Trace;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** The rows of a run's tables. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public final class Rows {
  private Rows() {}

  public record EstimateRow(
      Method.Label label,
      String observable,
      double mean,
      double error,
      double plainMean,
      double plainError,
      double variance,
      double tau,
      double tauMoves,
      double ess,
      double rHat,
      double exact,
      int chains,
      double time,
      long moves,
      double cpuSeconds,
      double burnIn,
      double acceptance,
      double tvDistance,
      double sectorTvDistance,
      double tauError,
      double tauEmcee,
      double mcse,
      double essBulk,
      double rHatSplit,
      double rHatPlain,
      boolean converged,
      @Nullable String warning,
      double perSite,
      double vScore,
      @Nullable String cells,
      Projected projected,
      double statisticalError)
      implements Serializable {

    public static EstimateRow of(
        Method.Label label, String observable, Verdict verdict, Effort total, double burnIn) {
      Estimate plain = verdict.plain();
      Verdict.Context context = verdict.context();
      return new EstimateRow(
          label,
          observable,
          verdict.mean(),
          verdict.error(),
          Double.isNaN(verdict.mean()) ? Double.NaN : plain.mean(),
          plain.error(),
          plain.variance(),
          plain.tau(),
          plain.tau() * total.moves() / plain.time(),
          plain.ess(),
          plain.rHat(),
          context.exact(),
          plain.chains(),
          plain.time(),
          total.moves(),
          total.cpuSeconds(),
          burnIn,
          context.acceptance(),
          context.tvDistance(),
          context.sectorTvDistance(),
          plain.tauError(),
          plain.tauEmcee(),
          plain.mcse(),
          plain.essBulk(),
          plain.rHatSplit(),
          plain.rHatPlain(),
          verdict.converged(),
          verdict.warning().orElse(null),
          context.perSite(),
          context.vScore(),
          context.cells(),
          verdict.projected(),
          verdict.statisticalError());
    }

    /** How many errors the estimate lies from the exact value; NaN if either is missing. */
    public double residual() {
      return error > 0 ? (mean - exact) / error : Double.NaN;
    }
  }

  public record ChainRow(
      Method.Label label, int chain, double burnIn, Effort effort, @Nullable String kernel) {}

  public record BinRow(
      Method.Label label,
      String observable,
      int chain,
      Effort effort,
      double mean,
      double variance,
      double imaginary,
      double width,
      double[] means,
      double firstLag,
      double[] rho,
      double controlWidth,
      double[] controlMeans,
      double[] controlBins,
      int part,
      double controlGrain)
      implements Serializable {

    public static BinRow of(
        Method.Label label, String observable, int chain, Effort effort, Trace trace, int part) {
      ControlTrace controls = trace.controls();
      return new BinRow(
          label,
          observable,
          chain,
          effort,
          trace.mean(),
          trace.variance(),
          trace.imaginary(),
          trace.width(),
          trace.means(),
          trace.firstLag(),
          trace.rho(),
          controls.width(),
          controls.means(),
          diagnosed(chain, controls.bins()),
          part,
          controls.grain());
    }

    public Trace trace() {
      return new Trace(
          effort.time(),
          mean,
          variance,
          imaginary,
          width,
          diagnosed(chain, means),
          firstLag,
          diagnosed(chain, rho),
          new ControlTrace(controlWidth, controlMeans, controlBins, controlGrain));
    }

    /** Leaving the bins of the rest keeps a task small, however many chains there are. */
    private static double[] diagnosed(int chain, double[] bins) {
      return chain < Estimate.DIAGNOSED_CHAINS ? bins : new double[0];
    }
  }

  public record CurveRow(Method.Label label, String observable, double lag, double rho)
      implements Serializable {}

  public record StageRow(Method.Label label, String observable, Projected.Stage stage)
      implements Serializable {}

  public record IterationRow(int point, int sites, Search.Iteration step) implements Serializable {}

  public record SampleRow(Method.Label label, int chain, double time, String bits) {}

  /**
   * A chain, whose state is null until it starts; or else a block of its samples.
   *
   * @param effort with the chain's clock as its time, which is negative during the burn-in
   */
  public record CheckpointRow(
      int point,
      int chain,
      Effort effort,
      @Nullable String kernel,
      byte @Nullable [] state,
      byte @Nullable [] samples)
      implements Serializable {}
}
