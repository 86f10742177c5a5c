package groundwalk.app.catalogue;

import groundwalk.app.catalogue.states.ModelFamily;
import groundwalk.core.BadInputException;
import groundwalk.core.Inputs;
import groundwalk.core.RandomStream;
import groundwalk.io.NumberList;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.KeyList;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import groundwalk.physics.conformal.ConformalModels;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The two models' keys, which say where their sites lie. */
public final class ConformalFamilies {
  private static final KeyList ON_A_CIRCLE = new KeyList();
  private static final Key ANGLES =
      ON_A_CIRCLE.declare(
          Key.Kind.FILE,
          "angles",
          "LIST",
          null,
          "The inhomogeneous chain's sites in radians, or a file of them.");
  private static final Key DISORDER = Couplings.DISORDER;
  private static final Key DISORDER_SEED = Couplings.DISORDER_SEED;

  private static final KeyList IN_THE_PLANE = new KeyList();
  private static final Key RECTANGLE =
      IN_THE_PLANE.declare("rectangle", "4x2", null, "The Laughlin lattice's columns and rows.");
  private static final Key POSITIONS =
      IN_THE_PLANE.declare(
          Key.Kind.FILE, "positions", "LIST", null, "Or: x and y of each site, or a file of them.");

  public static final ModelFamily INHOMOGENEOUS =
      new ModelFamily(
          "inhomogeneous-haldane-shastry",
          ON_A_CIRCLE.with(DISORDER, DISORDER_SEED),
          List.of(),
          (settings, inputs) ->
              angles(settings, inputs).map(ConformalModels::inhomogeneous).toList());

  public static final ModelFamily LAUGHLIN =
      new ModelFamily(
          "laughlin",
          IN_THE_PLANE,
          List.of(),
          (settings, inputs) ->
              positions(settings, inputs).map(ConformalModels::laughlin).toList());

  private ConformalFamilies() {}

  private static Stream<double[]> angles(Settings settings, Inputs inputs) {
    settings.refuseBoth(ANGLES, DISORDER);
    if (settings.has(ANGLES)) {
      return Stream.of(numbers(settings.text(ANGLES), NumberList.ANGLES, inputs));
    }
    if (!settings.has(DISORDER)) {
      throw new BadInputException(
          "this model needs its sites' places; give --angles, or --sites with --disorder");
    }
    double disorder = settings.nonNegative(DISORDER, settings.text(DISORDER));
    long seed =
        settings.withDefault(DISORDER_SEED, 0).whole(DISORDER_SEED, Long.MIN_VALUE, Long.MAX_VALUE);
    return settings.sizes(Keys.SITES).stream()
        .map(
            sites -> {
              ConformalModels.requireSize(sites, ConformalModels.MAX_CHAIN_SITES);
              RandomStream random = RandomStream.stream(seed, "disorder/" + sites);
              return IntStream.range(0, sites)
                  .mapToDouble(k -> 2 * Math.PI * (k + disorder * (random.uniform() - 0.5)) / sites)
                  .toArray();
            });
  }

  private static Stream<double[]> positions(Settings settings, Inputs inputs) {
    settings.refuseBoth(POSITIONS, RECTANGLE);
    if (settings.has(POSITIONS)) {
      double[] coordinates = numbers(settings.text(POSITIONS), NumberList.POSITIONS, inputs);
      if (coordinates.length % 2 != 0) {
        throw settings.refusal(POSITIONS, "an x and a y for every site");
      }
      return Stream.of(coordinates);
    }
    if (!settings.has(RECTANGLE)) {
      return settings.sizes(Keys.SITES).stream()
          .map(
              sites -> {
                int rows =
                    IntStream.rangeClosed(1, (int) Math.sqrt(sites))
                        .filter(side -> sites % side == 0)
                        .max()
                        .orElseThrow();
                return rectangle(sites / rows, rows);
              });
    }
    Matcher sides =
        Pattern.compile("(\\d{1,9}) *[xX×,;] *(\\d{1,9})").matcher(settings.text(RECTANGLE));
    if (!sides.matches()) {
      throw settings.refusal(RECTANGLE, "columns and rows, as in 4x2");
    }
    return Stream.of(rectangle(Integer.parseInt(sides.group(1)), Integer.parseInt(sides.group(2))));
  }

  /** Row by row, a unit apart and centred on the origin. */
  private static double[] rectangle(int columns, int rows) {
    ConformalModels.requireSize((long) columns * rows, ConformalModels.MAX_LAUGHLIN_SITES);
    return IntStream.range(0, columns * rows)
        .boxed()
        .flatMapToDouble(
            site ->
                DoubleStream.of(
                    site % columns - (columns - 1) / 2.0,
                    Math.floorDiv(site, columns) - (rows - 1) / 2.0))
        .toArray();
  }

  private static double[] numbers(String listOrFile, List<String> columns, Inputs inputs) {
    return NumberList.parse(listOrFile)
        .orElseGet(() -> NumberList.read(inputs.open(listOrFile), columns));
  }
}
