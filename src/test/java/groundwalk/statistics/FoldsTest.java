package groundwalk.statistics;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FoldsTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 3, 11})
  void eachBinIsLeftOutOnceAndTakesItsOwnFoldsVersion(int chains) {
    // Twenty full bins, and half of one more whose mean is 4.
    double[] bins = IntStream.range(0, 20).mapToDouble(bin -> bin).toArray();
    Trace trace = Trace.ofBins(20.5, 192 / 20.5, 1, 1, bins);
    List<Trace> traces = Collections.nCopies(chains, trace);
    Folds folds = new Folds(chains);
    double[] own =
        IntStream.range(0, folds.count())
            .mapToDouble(fold -> 192 * chains - folds.sumWithout(fold, traces))
            .toArray();
    assertEquals(192 * chains, Series.sum(own), 1e-9);
    assertEquals(
        IntStream.range(0, own.length).mapToDouble(fold -> fold * own[fold]).sum(),
        Traces.mean(folds.spliced((fold, chain) -> trace.transformed(0, fold))) * 20.5 * chains,
        1e-9);
  }
}
