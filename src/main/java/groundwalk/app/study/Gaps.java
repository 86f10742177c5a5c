package groundwalk.app.study;

import groundwalk.app.catalogue.Models;
import groundwalk.app.study.Findings.GapRow;
import groundwalk.core.Inputs;
import groundwalk.job.Progress;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.KeyList;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import groundwalk.method.sampling.InputChecks;
import groundwalk.physics.exact.Spectrum;
import groundwalk.physics.model.Model;
import groundwalk.physics.model.Variant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/** Both gaps of each model, and their power laws in the size. */
public final class Gaps {
  public static final List<Key> KEYS = new KeyList().with(Models.KEYS).with(Keys.START, Keys.OUT);

  /** The paper fits from this size on. */
  private static final int SMALLEST_FITTED = 4;

  private final List<Model> models;

  public Gaps(Settings settings, Inputs inputs) {
    models = Models.of(settings, inputs);
    models.forEach(Spectrum::requireRoom);
  }

  public List<String> caveats() {
    return models.stream().flatMap(model -> InputChecks.of(model).stream()).distinct().toList();
  }

  public List<GapRow> compute(Progress progress) {
    List<Spectrum> spectra = new ArrayList<>();
    for (Model model : models) {
      progress.update("diagonalising " + model.sites() + " sites", Double.NaN);
      spectra.add(Spectrum.of(model));
    }
    return IntStream.range(0, models.size())
        .mapToObj(
            k -> {
              Variant variant = models.get(k).variant();
              List<Spectrum> sizes =
                  IntStream.range(0, models.size())
                      .filter(other -> models.get(other).variant().equals(variant))
                      .mapToObj(spectra::get)
                      .toList();
              SimpleRegression fixedNode = fit(sizes, Spectrum::fixedNodeGap);
              return new GapRow(
                  spectra.get(k),
                  fit(sizes, Spectrum::gap).getSlope(),
                  fixedNode.getSlope(),
                  Math.exp(fixedNode.getIntercept()),
                  models.get(k).lattice().map(lattice -> lattice.cells().toString()).orElse(null),
                  variant.coupling(),
                  variant.value());
            })
        .toList();
  }

  private static SimpleRegression fit(List<Spectrum> spectra, ToDoubleFunction<Spectrum> gap) {
    SimpleRegression line = new SimpleRegression();
    spectra.stream()
        .filter(one -> one.sites() >= SMALLEST_FITTED)
        .forEach(one -> line.addData(Math.log(one.sites()), Math.log(gap.applyAsDouble(one))));
    return line;
  }
}
