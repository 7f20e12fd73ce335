package io.github.modsys;

/** Receives what {@link Changes} finds. */
@FunctionalInterface
public interface ChangeListener {
  /** Called for each value that differs from the device's last good reading. */
  void onChange(Change change);

  /**
   * Called when a device is read again after a time in which changes may have been missed. The
   * changes that this reading shows are reported afterwards.
   */
  default void onGap(Device device, Interval gap) {}
}
