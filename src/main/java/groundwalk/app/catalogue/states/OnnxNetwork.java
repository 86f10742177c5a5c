package groundwalk.app.catalogue.states;

import groundwalk.core.Names;
import groundwalk.core.Numbers;
import groundwalk.io.NetKetState;
import groundwalk.io.OnnxFile;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.Settings;
import groundwalk.physics.krylov.Probe;
import groundwalk.physics.model.GeneralModel;
import groundwalk.physics.model.Model;
import groundwalk.physics.state.Network;
import groundwalk.physics.state.NetworkState;
import groundwalk.physics.state.State;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Any network from an ONNX file, with the conventions that the file does not record. */
public final class OnnxNetwork {
  public static final Key COST =
      new Key(
          "amplitude-microseconds",
          "T",
          null,
          "What one amplitude of an ONNX network takes, which sets the default lengths. Measured and recorded if left out.",
          Key.Kind.MEASURED);

  static final States.Kind KIND =
      new States.Kind(
          "an ONNX network",
          List.of(NetKetParameters.SPINS, SiteOrder.KEY, MarshallSign.KEY, COST),
          request -> isGiven(request.settings),
          request -> new OnnxNetwork(request).load());

  /** A fixed batch that is this many times a string's neighbours is worth a word. */
  private static final int WASTEFUL = 2;

  private final StateRequest request;
  private final Network network;
  private final NetworkShape shape;
  private final MarshallSign signs;
  private final Settings settings;
  private final NetworkTrial trial;

  /** A string and its neighbours. */
  private final int column;

  public OnnxNetwork(StateRequest request) {
    this.request = request;
    network =
        new Network(request.source().name(), OnnxFile.read(request.source(), request::beside));
    shape = NetworkShape.of(network, request);
    signs = new MarshallSign(request);
    settings =
        request
            .settings
            .withDefault(NetKetParameters.SPINS, "current")
            .withDefault(SiteOrder.KEY, Names.of(shape.order()));
    column = (int) Probe.moves(request.hamiltonian, request.sites);
    trial =
        new NetworkTrial(
            state(settings.withDefault(COST, 1)), request.problem.inOneSector().sector());
    trial.requireFunction();
  }

  public static boolean isGiven(Settings settings) {
    return settings.has(StateRequest.STATE) && OnnxFile.isNamed(settings.text(StateRequest.STATE));
  }

  /** Measured, and rounded to a power of two, so that one machine seldom finds two values. */
  public double microseconds() {
    return Numbers.powerOfTwoAtMost(Math.sqrt(2) * trial.microseconds(column));
  }

  /** The terms of its sum in the named sector, which leaves out the symmetries that it has. */
  public int images() {
    return request.problem.quantumNumbers().isEmpty()
        ? 1
        : request.problem.withFormula(state(settings.withDefault(COST, 1))).state().summands();
  }

  private Model load() {
    Settings timed = settings.has(COST) ? settings : settings.with(COST, microseconds());
    List<String> notes = new ArrayList<>(signs.note(timed).stream().toList());
    GeneralModel model = request.problem.withFormula(state(timed));
    new Readings(request, timed, this::cut)
        .vary(NetKetParameters.SPINS, Stream.of(NetKetState.Spins.values()))
        .vary(MarshallSign.KEY, signs.others(timed))
        .vary(SiteOrder.KEY, timed.choice(SiteOrder.KEY, SiteOrder.class).rivals(request).stream())
        .better(cut(timed))
        .ifPresent(better -> notes.add(better.warning("")));
    if (network.fixedBatch().orElse(0) > WASTEFUL * column) {
      notes.add(
          "The network has a fixed batch of %d, and a string has only about %d neighbours. With a free batch axis it would be faster."
              .formatted(network.fixedBatch().orElseThrow(), column));
    }
    if (timed.burnIn() != null) {
      notes.add(
          "No pilot has looked for other valleys or rare states of this network, since that takes long. --burn-in auto runs one.");
    }
    return request.given.annotated(model, notes);
  }

  private NetworkState state(Settings reading) {
    NetKetState.Spins spins = reading.choice(NetKetParameters.SPINS, NetKetState.Spins.class);
    return new NetworkState(
        network,
        new Network.Encoding(
            shape.extents().stream().mapToLong(Long::longValue).toArray(),
            reading.choice(SiteOrder.KEY, SiteOrder.class).sites(request),
            (float) spins.input(0),
            (float) spins.input(1)),
        signs.sites(reading).stream().mapToInt(Integer::intValue).toArray(),
        1e3 * reading.positive(COST),
        1e3 * reading.positive(COST) * loneCost());
  }

  /**
   * Of one amplitude alone over one among its neighbours. It pays for a whole call, and for all of
   * a fixed batch.
   */
  public double loneCost() {
    int fixed = network.fixedBatch().orElse(1);
    return Math.max(2, (double) column / ((column - 1) / fixed + 1));
  }

  private State cut(Settings reading) {
    return request.problem.withoutQuantumNumbers().withFormula(state(reading)).state();
  }
}
