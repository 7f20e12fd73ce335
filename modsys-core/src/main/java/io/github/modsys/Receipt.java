package io.github.modsys;

/** What came of a write or an action on a {@link Device}. Immutable. */
public final class Receipt {
  private final boolean confirmed;
  private final String description;

  private Receipt(boolean confirmed, String description) {
    this.confirmed = confirmed;
    this.description = description;
  }

  /** For drivers: the device acknowledged what the description says, such as {@code preset=5}. */
  public static Receipt confirmed(String description) {
    return new Receipt(true, description);
  }

  /** For drivers: what the description says was sent to a device that acknowledges nothing. */
  public static Receipt sent(String description) {
    return new Receipt(false, description);
  }

  /** Tells whether the device acknowledged. If not, the order was merely sent. */
  public boolean isConfirmed() {
    return confirmed;
  }

  /** Returns what was done, for people. */
  public String description() {
    return description;
  }

  @Override
  public String toString() {
    return description + (confirmed ? " (confirmed)" : " (sent; the device does not confirm)");
  }
}
