package groundwalk.method.project;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.app.command.Calculations;
import groundwalk.job.Equilibration;
import groundwalk.job.keys.Settings;
import groundwalk.statistics.Trace;
import groundwalk.support.Local;
import groundwalk.support.MadeUp;
import groundwalk.support.Numpy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PilotPopulationsTest {
  @TempDir Path scratch;

  /**
   * The chains of a uniform guide flip freely, while the populations of this ordered chain keep
   * their sign.
   */
  @Test
  void populationsInMirrorImagesMarkOnlyWhatTellsThemApart() throws IOException {
    Path guide =
        Files.write(
            scratch.resolve("guide.npy"),
            Numpy.real(DoubleStream.generate(() -> 1).limit(256).toArray()));
    Settings settings =
        Calculations.PROJECT.resolve(
            Local.settings(
                "model=ising lattice=chain cells=8 field=0.3 observables=energy,Z5,Z2Z7 walkers=32 state="
                    + guide),
            Local::file);
    Projection projection =
        (Projection) Calculations.PROJECT.restore(settings, Local::file).points(List.of()).get(0);
    assertEquals(List.of(), Local.equilibration(projection.chain()).split());
    Equilibration found = Local.equilibration(projection);
    assertTrue(
        found.settled() && found.burnIn() <= 128 * projection.pace().timeUnit(), found.toString());
    assertEquals(List.of(1), found.split());
  }

  /** Each mean has the error 0.036 here, so the margin is 0.27. */
  @Test
  void onlyAPopulationThatIsClearlyHigherLeavesItsValley() {
    List<double[]> energies =
        MadeUp.noisy(3, 32, 0, (chain, time) -> 0.2 * chain + 0.2 * (time % 2)).stream()
            .map(Trace::means)
            .toList();
    assertEquals("{2}", PopulationEnergies.higher(energies, 16).toString());
  }
}
