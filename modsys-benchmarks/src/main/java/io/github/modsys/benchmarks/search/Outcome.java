package io.github.modsys.benchmarks.search;

/**
 * What can become of one request. The device's replies wait in a queue and keep their order, so
 * what arrives is the oldest of them, which may belong to an earlier request.
 */
enum Outcome {
  /** The device replies, and the oldest waiting reply arrives. */
  ANSWERED,
  /** The device replies, and that reply arrives. All older ones are dropped. */
  CAUGHT_UP,
  REQUEST_LOST,
  REQUEST_LOST_AND_OLD_REPLY_ARRIVES,
  REPLY_LOST,
  REPLY_DELAYED,
  DEVICE_EXCEPTION_02,
  DEVICE_EXCEPTION_04,
  DEVICE_EXCEPTION_DELAYED,
  /** The device acts and its reply waits, while the gateway answers by itself. */
  GATEWAY_EXCEPTION_04,
  GATEWAY_EXCEPTION_06,
  /** The device acts and its reply waits, while the calling thread is interrupted. */
  INTERRUPT,
  /** The device acts and its reply waits, while the program dies. A new bus follows. */
  NEW_BUS;

  boolean isPossible(boolean behindGateway, boolean replyIsWaiting) {
    return switch (this) {
      case CAUGHT_UP, REQUEST_LOST_AND_OLD_REPLY_ARRIVES -> replyIsWaiting;
      case GATEWAY_EXCEPTION_04, GATEWAY_EXCEPTION_06 -> behindGateway;
      default -> true;
    };
  }
}
