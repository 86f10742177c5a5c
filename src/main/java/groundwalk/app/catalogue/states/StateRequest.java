package groundwalk.app.catalogue.states;

import groundwalk.core.Inputs;
import groundwalk.core.Source;
import groundwalk.io.StateFile;
import groundwalk.io.Tensor;
import groundwalk.job.keys.Key;
import groundwalk.job.keys.Keys;
import groundwalk.job.keys.Settings;
import groundwalk.physics.model.GroundStateProblem;
import groundwalk.physics.model.PauliTerms;
import groundwalk.physics.operator.Operator;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A Hamiltonian that needs a state, with the job that says which. */
public final class StateRequest {
  public static final Key STATE =
      new Key(
          "state",
          "FILE",
          null,
          "A vector, NetKet's .mpack or .npz, an .onnx network, a jar, the folder of an optimisation, or exact (the default).",
          Key.Kind.FILE);

  final Settings settings;
  final GivenHamiltonian given;
  final GroundStateProblem problem;
  final PauliTerms terms;
  final Operator hamiltonian;
  final int sites;
  private final Inputs inputs;
  private @Nullable Map<String, Tensor> arrays;

  public StateRequest(GivenHamiltonian given, Settings settings, Inputs inputs) {
    this.given = given;
    problem = given.problem();
    this.settings = settings;
    this.inputs = inputs;
    terms = problem.terms;
    sites = problem.sites;
    hamiltonian = problem.hamiltonian;
  }

  Source source() {
    return inputs.open(given.filled(settings.text(STATE)));
  }

  Source beside(String name) {
    return inputs.beside(given.filled(settings.text(STATE)), name);
  }

  Map<String, Tensor> arrays() {
    if (arrays == null) {
      arrays = StateFile.read(source());
    }
    return arrays;
  }

  void requireSites(int own) {
    if (own != sites) {
      throw source()
          .refusal(
              "the state has %d qubits and %s has %d; give files of one size%s"
                  .formatted(
                      own,
                      problem.name,
                      sites,
                      own > sites && !given.hasFullLabels()
                          ? ", or --sites " + own + " if the last are idle"
                          : ""));
    }
  }

  boolean infers() {
    return settings.has(Keys.READINGS) && settings.isOn(Keys.READINGS);
  }
}
