package io.github.modsys.emulators.ends;

import java.util.function.IntUnaryOperator;

/**
 * How a {@link ModbusGateway} behaves. Times are in nanoseconds. It does not change once a gateway
 * uses it.
 */
public final class GatewaySettings {
  /** Shorter than a bus's usual timeout, as a gateway's should be. */
  public long timeout = 250_000_000;

  public int retries;

  /** The wait between one transaction and the next. */
  public long pause;

  /** Whether a silent device gives exception 0B, or no answer. */
  public boolean reportsSilence = true;

  /** Whether a damaged reply, and any identity, gives exception 04. */
  public boolean refusesLikeMbusd;

  /** How long a reply that was not handed on stays available to later transactions. */
  public long keepsReplies;

  /** From a request's transaction number to that of its answer. */
  public IntUnaryOperator numbering = IntUnaryOperator.identity();

  /** From a request's place in the connection, counted from 1, to an exception code or 0. */
  public IntUnaryOperator ownException = place -> 0;
}
