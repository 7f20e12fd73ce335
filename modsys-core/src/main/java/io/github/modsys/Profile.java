package io.github.modsys;

import io.github.modsys.codec.Codec;
import io.github.modsys.codec.Reply;
import java.util.OptionalInt;

/**
 * How to talk to one ModSystems device.
 *
 * @param name such as p211@240
 * @param reference the only program reference that is accepted, if there is a model check
 * @param harmless an address whose reading has no effect, if the model is known
 */
record Profile(
    String name, int address, LineFormat format, OptionalInt reference, OptionalInt harmless) {

  boolean accepts(Reply identity) {
    return reference.isEmpty()
        || (identity instanceof Reply.Identified identified
            && isModSystems(identified)
            && new Identity(identified.identity()).reference() == reference.getAsInt());
  }

  static boolean isModSystems(Reply.Identified identified) {
    return identified.identity().size() == Codec.IDENTITY_BYTES;
  }
}
