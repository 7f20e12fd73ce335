package io.github.modsys.link;

import io.github.modsys.Link;
import io.github.modsys.PortName;
import io.github.modsys.spi.Crc16;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/**
 * A link through a Modbus TCP gateway. It takes and gives RTU frames, as a serial line does. It
 * does not look inside a frame, so the odd lengths of the ModSystems protocol pass.
 *
 * <p>An old transaction number shows that a reply is late. But the present number does not show
 * that a reply is right, because a gateway puts it on whatever it receives next. So a protocol
 * still needs its fence.
 */
public final class ModbusTcpLink extends TranslatingLink {
  /** The transaction's number, the protocol's, and the length of the rest: two bytes each. */
  private static final int HEADER = 6;

  private static final int LONGEST_BODY = 254;
  private static final int CRC = 2;
  private static final int NO_PATH = 0x0A;
  private static final int NO_ANSWER = 0x0B;

  /** The advice for a gateway that is busy for too long. */
  public static final String SETTINGS =
      "Set the gateway to no retries, and to a timeout shorter than the bus's (mbusd: `-N 0 -W 200"
          + " -R 20`).";

  private final ByteBuffer message = ByteBuffer.allocate(HEADER + LONGEST_BODY);
  private final GatewayQueue queue = new GatewayQueue();
  private boolean gatewayHasSpoken;

  // What became of the latest request.
  private Answer answer = Answer.NONE;
  private boolean timedOut;
  private long sentAt;
  private long answeredAt;
  private short wrongNumber;

  private enum Answer {
    NONE,
    REPLY,
    NO_PATH,
    DEVICE_SILENT,
    WRONG_NUMBER
  }

  /** Creates the link over a connection to the gateway. */
  public ModbusTcpLink(Link stream) {
    super(stream);
  }

  /** Returns the gateway's link that the given link is or wraps, if there is one. */
  public static Optional<ModbusTcpLink> within(Link link) {
    if (link instanceof ModbusTcpLink gateway) {
      return Optional.of(gateway);
    }
    return link instanceof ForwardingLink outer ? within(outer.inner) : Optional.empty();
  }

  /** Tells whether the gateway is likely to be still working, so that a request would queue. */
  public boolean isBusy() {
    return !queue.isEmpty() && queue.isBusyAt(nanoTime());
  }

  /** Tells whether the gateway still works on a request whose timeout has passed. */
  public boolean isOverdue() {
    return timedOut && !queue.isEmpty();
  }

  /** Records that the bus has stopped waiting for the latest request's reply. */
  public void noteTimeout() {
    timedOut = answer == Answer.NONE;
  }

  /** Tells whether the latest request failed for the reason in {@link #advice}, and no other. */
  public boolean isToBlame() {
    return switch (answer) {
      case NO_PATH, WRONG_NUMBER -> true;
      case REPLY -> timedOut;
      case DEVICE_SILENT -> false;
      case NONE -> queue.answersEverything();
    };
  }

  @Override
  public void open() {
    message.clear();
    queue.clear();
    inner.open();
  }

  @Override
  public void write(byte[] frame) {
    int length = frame.length - CRC;
    if (length < 2 || length > LONGEST_BODY || !Crc16.isValid(frame, 0, frame.length)) {
      throw failure(
          "is a Modbus TCP gateway, and carries nothing but Modbus frames. Put the converter in raw or"
              + " RFC 2217 mode.");
    }
    forgetHeard();
    answer = Answer.NONE;
    timedOut = false;
    sentAt = nanoTime();
    ByteBuffer request = ByteBuffer.allocate(HEADER + length);
    request.putShort(queue.add(sentAt)).putShort((short) 0).putShort((short) length);
    inner.write(request.put(frame, 0, length).array());
  }

  @Override
  public Carries carries() {
    return Carries.MODBUS_FRAMES;
  }

  @Override
  public Optional<String> advice() {
    String format = "Speed and parity are set on the gateway.";
    long millis = TimeUnit.NANOSECONDS.toMillis(answeredAt - sentAt);
    return Optional.of(
        switch (answer) {
          case NO_PATH ->
              "The gateway has no route to this address (exception 0A): check its table of units.";
          case WRONG_NUMBER ->
              ("The gateway answered transaction %s under the number %s, so the reply could be"
                      + " another client's. Put the converter in raw mode, and use %s instead.")
                  .formatted(
                      queue.latest() & 0xFFFF,
                      wrongNumber & 0xFFFF,
                      Modes.as(PortName.Kind.RAW_TCP, this));
          case DEVICE_SILENT ->
              "The gateway got no answer from the device (exception 0B). "
                  + format
                  + (timedOut
                      ? " It took %s ms to give up, while all other devices had to wait. %s"
                          .formatted(millis, SETTINGS)
                      : "");
          case REPLY ->
              timedOut
                  ? ("The gateway answered after the timeout, in %s ms. It may have been retrying a"
                          + " silent device, also for another client. %s If the device or the"
                          + " network is this slow, lengthen the bus's timeout.")
                      .formatted(millis, SETTINGS)
                  : format;
          case NONE -> {
            String busy = "The gateway has not answered, and may be retrying a silent device. ";
            if (queue.answersEverything()) {
              yield busy + SETTINGS + " Check also its power and the network.";
            }
            String mode = gatewayHasSpoken ? " " : " " + Modes.inDoubt(this) + " ";
            yield format + mode + busy + SETTINGS;
          }
        });
  }

  @Override
  void translate(byte next) {
    int size = message.put(next).position();
    if (size == 3 && !gatewayHasSpoken && Telnet.isGreeting(message.array())) {
      throw Modes.speaksTelnet(this);
    }
    if (size < HEADER) {
      return;
    }
    int length = message.getShort(4);
    if (message.getShort(2) != 0 || length < 2 || length > LONGEST_BODY) {
      message.clear();
      throw failure(
          "sent %s, which is not Modbus TCP. If the converter is in raw mode, use %s instead."
              .formatted(
                  HexFormat.ofDelimiter(" ").withUpperCase().formatHex(message.array(), 0, size),
                  Modes.as(PortName.Kind.RAW_TCP, this)));
    }
    if (size == HEADER + length) {
      message.clear();
      onReply(message.getShort(0), Arrays.copyOfRange(message.array(), HEADER, size));
    }
  }

  private void onReply(short number, byte[] body) {
    gatewayHasSpoken = true;
    long now = nanoTime();
    // These two come from the gateway, and must not pass for the device's answer to a fence.
    boolean gaveUp =
        body.length == 3 && body[1] < 0 && (body[2] == NO_PATH || body[2] == NO_ANSWER);
    if (queue.holds(number)) {
      queue.remove(number, now, gaveUp, timedOut || number != queue.latest());
    } else if (number != queue.latest() && answer == Answer.NONE) {
      answer = Answer.WRONG_NUMBER;
      wrongNumber = number;
      queue.clear();
    }
    if (number != queue.latest()) {
      return;
    }
    answeredAt = now;
    if (gaveUp) {
      answer = body[2] == NO_PATH ? Answer.NO_PATH : Answer.DEVICE_SILENT;
      return;
    }
    answer = Answer.REPLY;
    for (byte each : Crc16.append(body)) {
      deliver(each);
    }
  }
}
