package groundwalk.bench;

import ai.onnxruntime.OnnxJavaType;
import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import ai.onnxruntime.TensorInfo;
import groundwalk.app.catalogue.Models;
import groundwalk.app.command.Calculations;
import groundwalk.core.Bits;
import groundwalk.core.ComplexArray;
import groundwalk.core.Inputs;
import groundwalk.core.MutableComplex;
import groundwalk.core.RandomStream;
import groundwalk.job.Equilibration;
import groundwalk.job.Method;
import groundwalk.job.Simulation;
import groundwalk.job.keys.Settings;
import groundwalk.method.chain.ChainOptions;
import groundwalk.method.chain.Sampler;
import groundwalk.method.lanczos.LanczosLayout;
import groundwalk.method.project.ProjectionLayout;
import groundwalk.method.sampling.SamplingLayout;
import groundwalk.physics.model.Model;
import groundwalk.physics.observable.LocalOperator;
import groundwalk.physics.observable.Observable;
import groundwalk.physics.state.BatchWalker;
import groundwalk.physics.state.State;
import groundwalk.physics.state.Walker;
import groundwalk.spark.store.InputFiles;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.apache.hadoop.conf.Configuration;

/** The amplitudes that each command gets from an ONNX network, against the runtime alone. */
final class Networks {
  private static final double SECONDS = 4;
  private static final Inputs FILES = new InputFiles(new Configuration(false));

  private Networks() {}

  static void speed(Rig rig, MarkdownTable table) {
    Path trained = rig.scratch.resolve("net.onnx");
    rig.run(
        List.of(
            "/usr/bin/python3", "" + rig.root.resolve("conf/train-network.py"), "1", "" + trained));
    rig.run(
        List.of(
            "/usr/bin/python3",
            "" + rig.root.resolve("src/jmh/python/networks.py"),
            "" + rig.scratch));
    table.header(
        "network", "the runtime's amplitudes per second", "`run`", "`lanczos`", "`project`");
    Path tests = rig.root.resolve("src/test/resources/onnx");
    row(table, "4 convolutions of 16 channels, 10x10", rig.scratch.resolve("cnn.onnx"), 10);
    row(table, "2 attention layers of width 32, 10x10", rig.scratch.resolve("attention.onnx"), 10);
    row(table, "the tutorial's, 6x6", trained, 6);
    row(table, "RBM with 16 hidden units, 4x4", tests.resolve("rbm.onnx"), 4);
  }

  private static void row(MarkdownTable table, String name, Path file, int side) {
    Settings job =
        Models.withDefaults(
            new Settings(
                Map.of(
                    "lattice",
                    "square",
                    "cells",
                    side + "x" + side,
                    "j2",
                    "0.5",
                    "marshall-sign",
                    "on",
                    "readings",
                    "off",
                    "seed",
                    "1",
                    "burn-in",
                    "4",
                    "state",
                    "" + file)),
            Calculations.RUN.keys(),
            FILES);
    Counted state = new Counted(Models.of(job, FILES).get(0).state(), new long[1]);
    Model model = Models.hamiltonians(job, FILES).get(0).problem().withFormula(state);
    ChainOptions options = ChainOptions.of(job);
    List<Observable> energy =
        List.of(LocalOperator.of("energy", model.hamiltonian(), OptionalDouble.empty()));
    List<Method> methods =
        List.of(
            new SamplingLayout(options, false, false, 0)
                .point(model, Sampler.CTMC, energy, List.of()),
            new LanczosLayout(options, 1).point(model, energy, List.of(), 0),
            new ProjectionLayout(options, 16, 1, 0, true).point(model, energy, List.of()));
    List<Object> cells = new ArrayList<>(List.of(name, alone(file, side * side)));
    for (Method method : methods) {
      Simulation task = method.start(0, Equilibration.trusting(4));
      state.rate(task);
      double before = alone(file, side * side);
      cells.add(MarkdownTable.times(2 * state.rate(task) / (before + alone(file, side * side))));
    }
    table.row(cells.toArray());
  }

  /** On one thread, with an input that stays in place, at the best of three batch sizes. */
  private static double alone(Path file, int sites) {
    OrtEnvironment runtime = OrtEnvironment.getEnvironment();
    try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
      options.setIntraOpNumThreads(1);
      try (OrtSession session = runtime.createSession("" + file, options)) {
        double best = 0;
        for (int rows : new int[] {64, 256, 1024}) {
          best = Math.max(best, rate(runtime, session, rows, sites));
        }
        return best;
      }
    } catch (OrtException e) {
      throw new IllegalStateException(e);
    }
  }

  private static double rate(OrtEnvironment runtime, OrtSession session, int rows, int sites)
      throws OrtException {
    TensorInfo input = (TensorInfo) session.getInputInfo().values().iterator().next().getInfo();
    long[] shape = input.getShape();
    shape[0] = rows;
    ByteBuffer spins =
        ByteBuffer.allocateDirect(rows * sites * input.type.size).order(ByteOrder.nativeOrder());
    for (byte bit : Bits.random(rows * sites, RandomStream.stream(1, "spins"))) {
      if (input.type == OnnxJavaType.FLOAT) {
        spins.putFloat(1 - 2 * bit);
      } else {
        spins.putDouble(1 - 2 * bit);
      }
    }
    try (OnnxTensor tensor = OnnxTensor.createTensor(runtime, spins.flip(), shape, input.type)) {
      long began = System.nanoTime();
      long count = 0;
      for (; System.nanoTime() - began < 1e9 * SECONDS / 4; count += rows) {
        session.run(Map.of("spins", tensor)).close();
      }
      return 1e9 * count / (System.nanoTime() - began);
    }
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Counted(State own, long[] count) implements State {
    double rate(Simulation task) {
      count[0] = 0;
      long began = System.nanoTime();
      task.advance(1e9, () -> System.nanoTime() - began > 1e9 * SECONDS);
      return 1e9 * count[0] / (System.nanoTime() - began);
    }

    @Override
    public int sites() {
      return own.sites();
    }

    @Override
    public Walker walker(byte[] bits) {
      return new BatchWalker(this, bits);
    }

    @Override
    public byte[] randomStart(RandomStream random) {
      return own.randomStart(random);
    }

    @Override
    public void logAmplitude(byte[] bits, MutableComplex result) {
      own.logAmplitude(bits, result);
    }

    @Override
    public void logAmplitudes(List<byte[]> strings, ComplexArray result) {
      count[0] += strings.size();
      own.logAmplitudes(strings, result);
    }

    @Override
    public boolean isBatched() {
      return true;
    }

    @Override
    public double ratioNanoseconds() {
      return own.ratioNanoseconds();
    }
  }
}
