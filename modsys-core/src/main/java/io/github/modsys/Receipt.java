package io.github.modsys;

import java.util.List;
import java.util.stream.Stream;

/** The result of a write or an action on a {@link Device}. Immutable. */
public final class Receipt {
  private final boolean confirmed;
  private final String description;
  private final List<Warning> warnings;

  private Receipt(boolean confirmed, String description, List<Warning> warnings) {
    this.confirmed = confirmed;
    this.warnings = warnings;
    this.description = description;
  }

  /** For drivers: the device acknowledged what the description says, such as {@code preset=5}. */
  public static Receipt confirmed(String description) {
    return new Receipt(true, description, List.of());
  }

  /** For drivers: what the description says was sent to a device that acknowledges nothing. */
  public static Receipt sent(String description) {
    return new Receipt(false, description, List.of());
  }

  /** For drivers: returns this receipt with more warnings. */
  public Receipt with(List<Warning> more) {
    return new Receipt(
        confirmed, description, Stream.concat(warnings.stream(), more.stream()).toList());
  }

  /** Tells whether the device acknowledged. If not, the command was only sent. */
  public boolean isConfirmed() {
    return confirmed;
  }

  /** Returns what was done, for people. */
  public String description() {
    return description;
  }

  /** Returns what a person should know, such as why a reset may have had no effect. */
  public List<Warning> warnings() {
    return warnings;
  }

  @Override
  public String toString() {
    return description + (confirmed ? " (confirmed)" : " (sent; the device does not confirm)");
  }
}
