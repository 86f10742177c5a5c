package groundwalk.method.optimise;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groundwalk.app.command.Calculations;
import groundwalk.core.Inputs;
import groundwalk.core.RandomStream;
import groundwalk.core.Source;
import groundwalk.job.Setup;
import groundwalk.physics.state.Cancellation;
import groundwalk.physics.state.Sector;
import groundwalk.physics.state.State;
import groundwalk.support.Local;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Where an optimisation sets out that goes on from a folder. */
class EarlierStateTest {
  private static final String MODEL = "model=heisenberg lattice=chain cells=12 delta=0";
  private static final String JOB =
      """
      {"states": {"state.npz": {}},
       "job": {"model": "heisenberg", "lattice": "chain", "cells": "12", "delta": "0",
               "tie-parameters": "off"}}
      """;

  private static Starts.Entrant start(Setup setup) {
    return ((StochasticReconfiguration) setup.optimisers().get(0)).plan().starts().get(0);
  }

  private static Starts.Entrant untied(String flip) {
    return start(
        Calculations.OPTIMISE.begin(
            Local.settings(MODEL + " ansatz=jastrow tie-parameters=off spin-flip=" + flip),
            Local::file));
  }

  /** Only its fields, which are of this size, break the spin flip. */
  private static double[] nearlyEven(double size) {
    RandomStream random = RandomStream.stream(1, "fields");
    double[] fields = new double[12];
    Arrays.setAll(fields, site -> size * random.gaussian());
    return untied("even").form().order(fields);
  }

  private static Starts.Entrant goingOn(String from, double[] parameters, String to) {
    byte[] state = untied(from).sectors().form(new int[0]).stored(parameters).bytes();
    Inputs folder =
        new Inputs() {
          @Override
          public Source open(String path) {
            return Source.of(
                path, path.endsWith(".json") ? JOB.getBytes(StandardCharsets.UTF_8) : state);
          }

          @Override
          public boolean isFolder(String path) {
            return path.equals("earlier");
          }
        };
    return start(
        Calculations.OPTIMISE.begin(Local.settings("state=earlier spin-flip=" + to), folder));
  }

  private static State sum(Starts.Entrant start) {
    return start.sectors().form(new int[0]).state(start.parameters());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 1e-4, 1e-9})
  void inItsOwnSectorAStateIsKeptWithItsTiesAndCanBeSampled(double size) {
    double[] parameters = nearlyEven(size);
    Starts.Entrant start = goingOn("odd", parameters, "odd");
    assertArrayEquals(parameters, start.parameters());
    assertEquals(12, new Sector(sum(start), 6).randomStart(RandomStream.stream(1, "start")).length);
  }

  /** With disorder in its couplings the state has no momentum, so both sums have two terms. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.1})
  void inAnotherSectorItIsGivenASoundPart(double disorder) {
    RandomStream random = RandomStream.stream(1, "couplings");
    double[] parameters =
        Arrays.stream(nearlyEven(1e-8))
            .map(field -> field == 0 ? disorder * random.gaussian() : field)
            .toArray();
    Starts.Entrant start = goingOn("even", parameters, "odd");
    double remainder =
        Cancellation.remainder(new Sector(start.form().state(start.parameters()), 6), sum(start));
    assertTrue(remainder > 3e-3, "the sum keeps " + remainder);
  }
}
