package io.github.modsys.emulators;

import io.github.modsys.emulators.ends.GatewaySettings;
import io.github.modsys.spi.Ranges;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;

/**
 * The settings of an emulated Modbus TCP gateway. It asks one device at a time, and queues the
 * requests that arrive meanwhile. Objects of this class are immutable.
 *
 * <pre>{@code
 * Bus bus = Bus.over(line.throughGateway(Gateway.mbusd().retries(0)));
 * }</pre>
 */
public final class Gateway {
  final GatewaySettings settings = new GatewaySettings();
  private final Consumer<GatewaySettings> changes;

  private Gateway(Consumer<GatewaySettings> changes) {
    this.changes = changes;
    changes.accept(settings);
  }

  /**
   * Returns a gateway that is set up well. It never retries, ignores damaged replies, and answers
   * with exception 0B when a device is silent for 250 ms. Like a real one, it gives a reply that
   * comes later the number of whatever transaction is then open.
   */
  public static Gateway standard() {
    return new Gateway(settings -> {});
  }

  /**
   * Returns a gateway like mbusd 0.5.3 with its default settings: a timeout of 500 ms, 3 retries
   * and a pause of 100 ms. It answers a damaged reply, and a request for the identity, with
   * exception 04.
   */
  public static Gateway mbusd() {
    return standard()
        .timeout(Duration.ofMillis(500))
        .retries(3)
        .pause(Duration.ofMillis(100))
        .with(settings -> settings.refusesLikeMbusd = true);
  }

  /** Returns this gateway, waiting this long for a device at each try. */
  public Gateway timeout(Duration timeout) {
    return with(settings -> settings.timeout = Bench.nanos("the timeout", timeout));
  }

  /** Returns this gateway, repeating any request that fails up to this many times, 0 to 100. */
  public Gateway retries(int retries) {
    return with(settings -> settings.retries = Ranges.check("retries", retries, 0, 100));
  }

  /** Returns this gateway, leaving the line idle for this long after each transaction. */
  public Gateway pause(Duration pause) {
    return with(settings -> settings.pause = Bench.nanos("the pause", pause));
  }

  /** Returns this gateway, sending nothing in place of exception 0B. */
  public Gateway silentOnTimeout() {
    return with(settings -> settings.reportsSilence = false);
  }

  /**
   * Returns this gateway, keeping for this long each reply that it did not hand on. It answers a
   * request with the oldest reply that it has from that device.
   */
  public Gateway keepingReplies(Duration time) {
    return with(settings -> settings.keepsReplies = Bench.nanos("the time to keep a reply", time));
  }

  /**
   * Returns this gateway, answering under other transaction numbers than it was given.
   *
   * @param numbering is given the request's number, and returns the answer's
   */
  public Gateway renumbering(IntUnaryOperator numbering) {
    return with(settings -> settings.numbering = Objects.requireNonNull(numbering, "numbering"));
  }

  /**
   * Returns this gateway, answering some requests with an exception of its own. The device still
   * gets those requests, and acts on them.
   *
   * @param code is given the request's place in its connection, counted from 1, and returns the
   *     exception's code, or 0 for none
   */
  public Gateway withOwnExceptions(IntUnaryOperator code) {
    return with(settings -> settings.ownException = Objects.requireNonNull(code, "code"));
  }

  private Gateway with(Consumer<GatewaySettings> change) {
    return new Gateway(changes.andThen(change));
  }
}
