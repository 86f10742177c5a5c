package groundwalk.spark.store;

import groundwalk.core.Numbers;
import groundwalk.job.Effort;
import groundwalk.job.Measured;
import groundwalk.job.Method;
import groundwalk.job.Optimiser;
import groundwalk.job.Projected;
import groundwalk.job.Result;
import groundwalk.statistics.ControlTrace;
import groundwalk.statistics.Estimate;
import groundwalk.statistics.Trace;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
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
      double statisticalError,
      @Nullable Integer lanczosStep,
      double varianceError,
      @Nullable String coupling,
      double couplingValue,
      @Nullable String waveVector,
      @Nullable String sector,
      double sectorGap)
      implements Serializable {

    public static EstimateRow of(
        Method.Label label, String observable, Result result, Effort total, double burnIn) {
      Estimate plain = result.plain();
      Result.Context context = result.context();
      Result.Step step = context.step();
      return new EstimateRow(
          label,
          observable,
          result.mean(),
          result.error(),
          Double.isNaN(result.mean()) ? Double.NaN : plain.mean(),
          plain.error(),
          step == null ? plain.variance() : step.variance(),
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
          result.converged(),
          result.warning().orElse(null),
          context.perSite(),
          context.vScore(),
          context.place().cells(),
          result.projected(),
          result.statisticalError(),
          step == null ? null : step.number(),
          step == null ? Double.NaN : step.varianceError(),
          context.place().coupling(),
          context.place().couplingValue(),
          context.place().waveVector(),
          context.place().sector(),
          context.place().sectorGap());
    }

    /** As in "j2 = 0.5"; empty unless a coupling is swept. */
    public String sweptCoupling() {
      return coupling == null ? "" : coupling + " = " + Numbers.round(couplingValue, 10);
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
      double controlGrain,
      @Nullable String series)
      implements Serializable {
    /**
     * A row for each trace, numbered as its parts, and then for each plain array, which has no
     * width.
     */
    public static List<BinRow> of(
        Method.Label label, String observable, int chain, Effort effort, Measured measured) {
      List<BinRow> rows = new ArrayList<>();
      measured
          .traces()
          .forEach(
              (name, trace) ->
                  rows.add(of(label, observable, chain, effort, trace, rows.size(), name)));
      double none = Double.NaN;
      double[] empty = {};
      measured
          .arrays()
          .forEach(
              (name, values) ->
                  rows.add(
                      new BinRow(
                          label,
                          observable,
                          chain,
                          effort,
                          none,
                          none,
                          none,
                          none,
                          values,
                          none,
                          empty,
                          none,
                          empty,
                          empty,
                          rows.size(),
                          none,
                          name)));
      return rows;
    }

    public void addTo(Measured measured) {
      if (Double.isNaN(width)) {
        measured.arrays().put(Objects.requireNonNull(series), means);
      } else {
        measured.traces().put(Objects.requireNonNull(series), trace());
      }
    }

    private static BinRow of(
        Method.Label label,
        String observable,
        int chain,
        Effort effort,
        Trace trace,
        int part,
        String series) {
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
          controls.grain(),
          series);
    }

    private Trace trace() {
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

  public record IterationRow(int point, int sites, Optimiser.Iteration step)
      implements Serializable {}

  public record SampleRow(Method.Label label, int chain, double time, String bits) {}
}
