package io.github.modsys;

import io.github.modsys.common.Bytes;
import io.github.modsys.modsystems.IdentityFields;
import java.time.LocalDate;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The model and version that a ModSystems device reports. The raw bytes stay available, whatever
 * they hold.
 */
public final class Identity {
  private final IdentityFields fields;

  Identity(Bytes bytes) {
    this.fields = new IdentityFields(bytes);
  }

  /** Returns the program reference: 0x0037 in the P211's manual, 0xC113 for a C113. */
  public int reference() {
    return fields.reference();
  }

  /**
   * Returns {@code P211}, or else the reference's four hexadecimal digits, such as {@code C113}.
   */
  public String model() {
    return fields.model();
  }

  /** Returns the variant's code, unless the device is the plain model. */
  public OptionalInt variant() {
    return fields.variant();
  }

  /** Returns the program's version, if its byte is two decimal digits. */
  public OptionalInt version() {
    return fields.version();
  }

  /** Returns the program's date, if its bytes are a possible one. */
  public Optional<LocalDate> date() {
    return fields.date();
  }

  /** Returns a copy of the 16 bytes. */
  public byte[] bytes() {
    return fields.bytes().toArray();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Identity that && fields.equals(that.fields);
  }

  @Override
  public int hashCode() {
    return fields.hashCode();
  }

  /** Returns a line such as {@code P211, version 0, 2004-07-12}. */
  @Override
  public String toString() {
    return fields.toString();
  }
}
