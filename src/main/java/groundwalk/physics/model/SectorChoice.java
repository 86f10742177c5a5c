package groundwalk.physics.model;

import groundwalk.physics.operator.QuantumNumbers;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about the sector in which the ground state is sought.
 *
 * @param ones the number of ones, if H conserves it and the user or the model's custom fixes it
 * @param named whether the user chose that number
 * @param member a string in the sector, if the user gave one
 * @param binding whether that string was given as the sector, and not just as a start
 * @param allCharges false if the sector is the number of ones alone, as in some stored runs
 * @param numbers the eigenvalues under symmetries that the user has named
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record SectorChoice(
    @Nullable Integer ones,
    boolean named,
    byte @Nullable [] member,
    boolean binding,
    boolean allCharges,
    QuantumNumbers numbers) {
  SectorChoice withOnes(int number) {
    return new SectorChoice(number, named, member, binding, allCharges, numbers);
  }

  SectorChoice withNumbers(QuantumNumbers others) {
    return new SectorChoice(ones, named, member, binding, allCharges, others);
  }
}
