package groundwalk.method.project;

import groundwalk.core.Packer;
import groundwalk.core.Unpacker;
import groundwalk.job.Pilot;
import groundwalk.method.convergence.PilotChain;
import groundwalk.method.convergence.PilotChains;
import java.util.stream.Stream;

/**
 * A pilot chain of the guide and a population that began at the same string, after a segment of
 * their run.
 *
 * @param population its saved state
 * @param energies its mean energy at each instant of the second half; none if it has not run
 * @param values the other watched observables at those instants, one a row
 */
@SuppressWarnings("ArrayRecordComponent") // Shipped, never compared.
record PilotPopulation(
    PilotChain chain,
    byte[] population,
    double[] energies,
    double[][] values,
    NearZeroSums zeros,
    double reached)
    implements Pilot.Segment {
  boolean hasRun() {
    return energies.length > 0;
  }

  PilotPopulation with(PilotChain otherChain, byte[] otherPopulation) {
    return new PilotPopulation(otherChain, otherPopulation, energies, values, zeros, reached);
  }

  @Override
  public void save(Packer out) {
    chain.saveChain(out);
    out.putBytes(population).putInt(hasRun() ? 1 + values.length : 0);
    if (hasRun()) {
      out.putDoubles(energies);
    }
    Stream.of(values).forEach(out::putDoubles);
    zeros.save(out);
    out.putDouble(reached).putInt(chain.moved() ? 1 : 0);
  }

  static PilotPopulation restore(PilotChains guideChains, Unpacker in) {
    PilotChain chain = guideChains.restoreChain(in);
    byte[] population = in.getBytes();
    int series = in.getInt();
    double[] energies = series > 0 ? in.getDoubles() : new double[0];
    double[][] values =
        Stream.generate(in::getDoubles).limit(Math.max(0, series - 1)).toArray(double[][]::new);
    NearZeroSums zeros = NearZeroSums.restore(in);
    double reached = in.getDouble();
    return new PilotPopulation(
        chain.withSavedFlag(in), population, energies, values, zeros, reached);
  }
}
