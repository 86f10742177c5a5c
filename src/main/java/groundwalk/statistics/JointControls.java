package groundwalk.statistics;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.util.MathArrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;

/**
 * Control variates for several ratios with one denominator. Unlike {@link ControlVariates}, it
 * treats every series alike, so that any linear relation between them survives. Each of the {@link
 * Folds} is corrected with multiples fitted on the others.
 */
public final class JointControls {
  /** About so many batches enter a fit, and it needs at least so many for each control. */
  private static final int BATCHES = 256;

  private static final int FEWEST_BATCHES_PER_CONTROL = 16;

  /** Of each control's variance, since controls can depend on each other exactly. */
  private static final double RIDGE = 1e-9;

  private final List<Trace> weight;
  private final Folds folds;
  private final int batch;
  private final List<List<Trace>> controls;
  private final List<DMatrixRMaj> normals;

  /** Takes the denominator, and series whose true means are zero. */
  public JointControls(List<Trace> weight, List<List<Trace>> candidates) {
    this.weight = weight;
    folds = new Folds(weight.size());
    int bins = weight.stream().mapToInt(trace -> trace.means().length).sum();
    batch = Math.max(1, Math.min(bins / BATCHES, weight.get(0).means().length));
    double length = weight.stream().mapToDouble(Trace::time).sum() / BATCHES;
    controls =
        candidates.stream()
            .filter(
                control ->
                    bins >= FEWEST_BATCHES_PER_CONTROL * candidates.size()
                        && Batches.of(control, length).isSoundControl())
            .toList();
    int size = controls.size();
    normals = Stream.generate(() -> new DMatrixRMaj(size, size)).limit(folds.count()).toList();
    for (int at = 0; at < size * size; at++) {
      List<Trace> products = products(controls.get(at / size), controls.get(at % size));
      for (int fold = 0; fold < folds.count(); fold++) {
        normals.get(fold).data[at] =
            folds.sumWithout(fold, products) * (at / size == at % size ? 1 + RIDGE : 1);
      }
    }
  }

  /** Of their batch means. */
  private List<Trace> products(List<Trace> first, List<Trace> second) {
    return IntStream.range(0, first.size())
        .mapToObj(
            chain -> {
              int count = first.get(chain).means().length / batch;
              double[] products =
                  MathArrays.ebeMultiply(
                      Series.coarsen(first.get(chain).means(), batch, count),
                      Series.coarsen(second.get(chain).means(), batch, count));
              double width = batch * first.get(chain).width();
              return Trace.ofBins(
                  count * width, count == 0 ? 0 : Series.mean(products), 0, width, products);
            })
        .toList();
  }

  /** A numerator with the same true mean and less noise in its ratio. */
  public List<Trace> corrected(List<Trace> numerator) {
    double ratio = Traces.mean(numerator) / Traces.mean(weight);
    List<Trace> residual =
        IntStream.range(0, weight.size())
            .mapToObj(chain -> numerator.get(chain).plus(-ratio, weight.get(chain)))
            .toList();
    List<List<Trace>> products =
        controls.stream().map(control -> products(control, residual)).toList();
    List<double[]> factors =
        IntStream.range(0, folds.count())
            .mapToObj(
                fold -> {
                  DMatrixRMaj multiples = new DMatrixRMaj(controls.size(), 1);
                  boolean solved =
                      !controls.isEmpty()
                          && CommonOps_DDRM.solveSPD(
                              normals.get(fold),
                              new DMatrixRMaj(
                                  products.stream()
                                      .mapToDouble(own -> -folds.sumWithout(fold, own))
                                      .toArray()),
                              multiples)
                          && !MatrixFeatures_DDRM.hasUncountable(multiples);
                  return solved ? ArrayUtils.insert(0, multiples.data, 1) : new double[] {1};
                })
            .toList();
    return folds.spliced(
        (fold, chain) ->
            Trace.combination(
                factors.get(fold),
                Stream.concat(Stream.of(numerator), controls.stream())
                    .map(series -> series.get(chain))
                    .toList()));
  }
}
