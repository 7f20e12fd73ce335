package io.github.modsys;

/**
 * A driver whose readings a {@link Poller} can give as its own kind of status.
 *
 * @param <S> the status
 */
public interface Pollable<S> {
  /** Returns the driver as a {@link Device}. */
  Device asDevice();

  /**
   * Returns the status in a reading of all points of {@link #asDevice}.
   *
   * @throws ModSysException the reading's failure, if it has one
   */
  S statusIn(Reading reading);
}
