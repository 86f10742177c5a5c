package groundwalk.method.project;

import groundwalk.core.BadInputException;
import groundwalk.core.Numbers;
import groundwalk.job.keys.FormerRule;
import groundwalk.method.chain.ChainOptions;
import groundwalk.method.chain.Ensemble;
import groundwalk.method.chain.ParameterPoint;
import groundwalk.method.chain.Sampler;
import groundwalk.method.chain.Start;
import groundwalk.method.sampling.InputChecks;
import groundwalk.physics.model.Model;
import groundwalk.physics.observable.Anisotropy;
import groundwalk.physics.observable.Estimator;
import groundwalk.physics.observable.Measurement;
import groundwalk.physics.observable.Observable;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Puts together the parameter points of a projection, and chooses their sizes where the job does
 * not.
 *
 * @param walkers null for auto
 * @param islands the tasks of each population
 * @param patience as in {@link Projection}
 * @param rotatesSinglets whether a singlet's spin correlators are measured along Z alone, so that
 *     they can be walked forward
 */
public record ProjectionLayout(
    ChainOptions options,
    @Nullable Integer walkers,
    int islands,
    double patience,
    boolean rotatesSinglets) {
  /** From so many sites on, a system needs its walkers more than a long time. */
  private static final int LARGE = 129;

  /** A default island is a multiple of this, and at least two of them. */
  private static final int WALKER_GROUP = 64;

  /**
   * The bias grows with the sites, so the default aims at a group for each site, and at least at
   * this.
   */
  private static final int WANTED_WALKERS = 512;

  /** An island is saved as one array. */
  private static final double MOST_BYTES = 1 << 30;

  /** Over all populations and observables. Each bin is stored for every window and lag. */
  private static final double STORED_BINS = 1e5;

  /** Each walker has an int that names its family at each lag. */
  public static final int MOST_WALKERS = 1 << 27;

  private static final int FEWEST_BINS = 64;
  private static final int MOST_BINS = 1024;

  /** The default length of a population's run, in time units. */
  public static int units(int sites) {
    return sites < LARGE ? 384 : 192;
  }

  /** What one island of the default length may take, by the rough cost. */
  private static double seconds(int sites) {
    return sites < LARGE ? 30 : 40;
  }

  /** Takes what the user should hear about the observables. */
  public Projection point(Model model, List<Observable> named, List<String> notes) {
    Guide guide = Guide.of(model, !FormerRule.ONE_VALLEY.holdsFor(options.settings()));
    Optional<Observable> anisotropy =
        guide.exact() && guide.model() instanceof SignFreeModel
            ? Anisotropy.of(model, model.ones())
            : Optional.empty();
    boolean singlet = anisotropy.isPresent() && rotatesSinglets;
    Optional<Observable> control = anisotropy.filter(own -> options.reducesVariance());
    Stream<Observable> measured =
        named.stream()
            .map(each -> singlet ? each.inSinglet().orElse(each) : each)
            .map(each -> each instanceof Estimator estimator ? estimator.unbalanced() : each);
    Projection point =
        new Projection(
            guide,
            chain(guide, model, Stream.concat(measured, control.stream()).toList(), notes),
            control.isPresent(),
            islands
                * (walkers == null
                    ? Math.min(usualWalkers(guide), MOST_WALKERS / islands)
                    : (walkers - 1) / islands + 1),
            islands,
            options.burnIn(),
            patience);
    if (point.islandSize() * point.savedBytes() > MOST_BYTES) {
      throw new BadInputException(
          "%d walkers cannot fit, since a task may save 1 GB; use at most %d for each of the --population-tasks"
              .formatted(point.walkers(), (long) (MOST_BYTES / point.savedBytes())));
    }
    return point;
  }

  private static int usualWalkers(Guide guide) {
    int sites = guide.model().sites();
    double affordable = seconds(sites) / (guide.cost() * units(sites) * guide.model().timeUnit());
    double wanted = Math.max(WANTED_WALKERS, WALKER_GROUP * sites);
    return WALKER_GROUP * (int) Math.max(2, Math.min(affordable, wanted) / WALKER_GROUP);
  }

  /** The guide's own chain. */
  private ParameterPoint chain(
      Guide guide, Model given, List<Observable> observables, List<String> notes) {
    for (Observable observable : observables) {
      if (observable.parts().stream().anyMatch(estimator -> estimator.replicas() > 1)) {
        throw new BadInputException(
            "observable "
                + BadInputException.quote(observable.name())
                + " needs two replicas, which the projector lacks; measure it with run");
      }
    }
    Model model = guide.model();
    Start start = Start.of(options.settings(), model);
    double share = STORED_BINS / options.chains() / observables.size();
    int bins = (int) Numbers.powerOfTwoAtMost(Math.max(FEWEST_BINS, Math.min(MOST_BINS, share)));
    return new ParameterPoint(
        new Ensemble(
            options.process(model, Sampler.CTMC, options.kernel(), "projector"),
            start,
            new Measurement(
                observables,
                options.kernel(),
                model.timeUnit(),
                Sampler.CTMC.finestBin(model),
                bins,
                null),
            options.chains(),
            0,
            0),
        null,
        Stream.concat(guide.caveats().stream(), notes.stream()).toList(),
        InputChecks.aboutPieces(
                given, model instanceof SignFreeModel ? Sampler.MH_H : Sampler.CTMC, start)
            .map(
                text ->
                    "Walkers cannot reach all of the guide: its support falls into pieces, so the estimates may be those of one piece. Use a guide with other signs, or choose a sector with --ones or --sector.")
            .orElse(null),
        options.targetError());
  }
}
