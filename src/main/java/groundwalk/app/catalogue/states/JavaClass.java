package groundwalk.app.catalogue.states;

import groundwalk.job.keys.Key;
import groundwalk.physics.model.Model;
import groundwalk.physics.state.UserState;
import java.util.List;

/** A user's class, from a jar or the class path. */
final class JavaClass {
  private static final int MAX_JAR_MEBIBYTES = 256;
  private static final Key NAME =
      new Key("state-class", "NAME", null, "Your class that implements groundwalk.Wavefunction.");

  static final States.Kind KIND =
      new States.Kind(
          "a class", List.of(NAME), request -> request.settings.has(NAME), JavaClass::load);

  private JavaClass() {}

  private static Model load(StateRequest request) {
    byte[] jar =
        request.settings.has(StateRequest.STATE) ? request.source().bytes(MAX_JAR_MEBIBYTES) : null;
    return request.given.annotated(
        request.problem.withFormula(new UserState(request.sites, request.settings.text(NAME), jar)),
        List.of());
  }
}
