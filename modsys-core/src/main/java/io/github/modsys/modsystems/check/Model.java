package io.github.modsys.modsystems.check;

import io.github.modsys.LineFormat;
import io.github.modsys.Register;
import io.github.modsys.modsystems.IdentityFields;
import java.util.List;
import java.util.OptionalInt;

/**
 * What a ModSystems driver assumes about its model.
 *
 * @param reference the program reference in its identity, or empty if any is accepted
 * @param usual the manual's format
 * @param speeds the speeds that the model can be set to
 * @param registers what the driver reads. Ten bytes from the first must be harmless to read
 */
public record Model(
    OptionalInt reference, LineFormat usual, List<Integer> speeds, List<Register<?, ?>> registers) {
  public Model(
      int reference, LineFormat usual, List<Integer> speeds, List<Register<?, ?>> registers) {
    this(OptionalInt.of(reference), usual, speeds, registers);
  }

  boolean accepts(IdentityFields identity) {
    return reference.isEmpty() || reference.getAsInt() == identity.reference();
  }
}
