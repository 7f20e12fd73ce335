package io.github.modsys.emulators.ends;

import io.github.modsys.LineFormat;
import io.github.modsys.Link;
import io.github.modsys.emulators.spi.Timeline;
import io.github.modsys.emulators.time.EventQueue;
import io.github.modsys.emulators.wire.Carried;
import io.github.modsys.emulators.wire.MasterSide;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Replaces the TCP connection to a {@link TcpBridge}, so that the bridge also works in virtual
 * time. The bench's events run the bridge, so it keeps working between calls.
 */
public final class BridgeLink implements Link {
  private static final byte[] NOTHING = {};

  private final Link inner;
  private final EventQueue time;
  private final MasterSide master;
  private final Function<TcpBridge.Sides, TcpBridge> bridges;
  private final ByteBuffer forClient = ByteBuffer.allocate(1 << 16);
  private final byte[] heard = new byte[512];
  private @Nullable TcpBridge bridge;
  private Timeline.@Nullable Event nextWork;

  private BridgeLink(
      Link line, EventQueue time, MasterSide master, Function<TcpBridge.Sides, TcpBridge> bridges) {
    this.inner = line;
    this.time = time;
    this.master = master;
    this.bridges = bridges;
  }

  /** Returns the link that a bus has to a Modbus TCP gateway in front of the line. */
  public static Link toGateway(
      Link line, EventQueue time, MasterSide master, GatewaySettings settings) {
    return Link.modbusTcpOver(
        new BridgeLink(line, time, master, sides -> new ModbusGateway(sides, settings)));
  }

  /** Returns the link that a bus has to an RFC 2217 server in front of the line. */
  public static Link toRfc2217Server(Link line, EventQueue time, MasterSide master) {
    return Link.rfc2217Over(new BridgeLink(line, time, master, Rfc2217Server::new));
  }

  @Override
  public String name() {
    return inner.name();
  }

  @Override
  public long nanoTime() {
    return inner.nanoTime();
  }

  @Override
  public Instant now() {
    return inner.now();
  }

  @Override
  public void sleepUntil(long deadline) throws InterruptedException {
    inner.sleepUntil(deadline);
  }

  @Override
  public void enter() throws InterruptedException {
    inner.enter();
  }

  @Override
  public void leave() {
    inner.leave();
  }

  @Override
  public Optional<ScheduledExecutorService> scheduler() {
    return inner.scheduler();
  }

  @Override
  public boolean canVanishSilently() {
    return inner.canVanishSilently();
  }

  @Override
  public void open() {
    inner.open();
    time.run(
        () -> {
          forClient.clear();
          master.received.setCarried(Carried.NOTHING);
          master.received.whenAdded(this::planWork);
          bridge = bridges.apply(new Sides());
          planWork();
        });
  }

  /** Does nothing: TCP has no format. */
  @Override
  public void setFormat(LineFormat format) {}

  @Override
  public void write(byte[] bytes) {
    checkLineFaults();
    time.run(
        () -> {
          Objects.requireNonNull(bridge).fromClient(bytes);
          planWork();
        });
  }

  @Override
  public int read(byte[] into, long deadline) throws InterruptedException {
    enter();
    try {
      long end = EventQueue.after(time.now(), Math.max(0, deadline - nanoTime()));
      checkLineFaults();
      time.await(() -> forClient.position() > 0 || isBroken() ? 0 : end);
      checkLineFaults();
      return time.call(
          () -> {
            int count = Math.min(into.length, forClient.position());
            forClient.flip().get(into, 0, count).compact();
            return count;
          });
    } finally {
      leave();
    }
  }

  @Override
  public void close() {
    time.run(
        () -> {
          if (bridge != null) {
            bridge = null;
            master.received.setCarried(Carried.FORMAT);
          }
        });
    inner.close();
  }

  /** An empty write lets the line interrupt the call, or report a lost connection. */
  private void checkLineFaults() {
    inner.write(NOTHING);
  }

  private boolean isBroken() {
    return master.state() == MasterSide.State.BROKEN;
  }

  private void planWork() {
    if (nextWork != null) {
      nextWork.cancel();
    }
    long due =
        bridge == null || isBroken()
            ? EventQueue.NEVER
            : Math.min(bridge.due(), master.nextByteOrFailure());
    nextWork = due == EventQueue.NEVER ? null : time.at(Math.max(due, time.now()), this::work);
  }

  private void work() {
    if (bridge != null) {
      bridge.fromLine(Arrays.copyOf(heard, master.received.take(heard)));
      planWork();
    }
  }

  private final class Sides extends LineSides {
    Sides() {
      super(time, master);
    }

    @Override
    public void toClient(byte[] bytes) {
      forClient.put(bytes, 0, Math.min(bytes.length, forClient.remaining()));
    }

    @Override
    public void hangUp() {
      throw new IllegalStateException("the emulated gateway got a request that is not Modbus TCP");
    }
  }
}
