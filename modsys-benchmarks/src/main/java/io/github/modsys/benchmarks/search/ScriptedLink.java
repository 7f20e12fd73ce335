package io.github.modsys.benchmarks.search;

import io.github.modsys.LineFormat;
import io.github.modsys.Link;
import io.github.modsys.PortException;
import io.github.modsys.benchmarks.search.DriverStates.Event;
import io.github.modsys.benchmarks.search.DriverStates.Hears;
import io.github.modsys.benchmarks.search.DriverStates.NoReply;
import io.github.modsys.spi.Crc16;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A wire, or the connection to a gateway, on which a script says what follows each request. */
final class ScriptedLink implements Link {
  private static final int HEADER = 6;
  private static final int NO_ANSWER = 0x0B;

  /** Never used. A link that has one is virtual, so the JVM's exit does not wait for its bus. */
  private static final ScheduledExecutorService SCHEDULER =
      Executors.newSingleThreadScheduledExecutor();

  private final boolean toGateway;
  private final Function<Frame, @Nullable Event> script;
  private final ByteBuffer arrived = ByteBuffer.allocate(256);
  private boolean scriptHasEnded;

  /** Starts high, so that {@link BusState} can tell an instant from any other number. */
  private long now = 1L << 60;

  ScriptedLink(boolean toGateway, Function<Frame, @Nullable Event> script) {
    this.toGateway = toGateway;
    this.script = script;
  }

  @Override
  public void write(byte[] bytes) {
    Frame request =
        toGateway ? Frame.of(bytes, HEADER, bytes.length) : Frame.of(bytes, 0, bytes.length - 2);
    Event event = script.apply(request);
    scriptHasEnded = event == null;
    open();
    if (toGateway) {
      byte[] body = (event instanceof Hears it ? it.reply() : request.exception(NO_ANSWER)).bytes();
      arrived.put(bytes, 0, 2).putInt(body.length).put(body);
    } else if (event instanceof Hears it) {
      arrived.put(Crc16.append(it.reply().bytes()));
    }
    if (event == NoReply.INTERRUPT) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public int read(byte[] into, long deadline) {
    if (arrived.position() == 0) {
      sleepUntil(deadline);
    }
    int count = Math.min(into.length, arrived.position());
    arrived.flip().get(into, 0, count).compact();
    return count;
  }

  @Override
  public void open() {
    if (scriptHasEnded) {
      throw new PortException("the script has ended");
    }
  }

  @Override
  public void sleepUntil(long deadline) {
    now = Math.max(now, deadline);
  }

  @Override
  public long nanoTime() {
    return now;
  }

  @Override
  public Optional<ScheduledExecutorService> scheduler() {
    return Optional.of(SCHEDULER);
  }

  @Override
  public String name() {
    return toGateway ? "a gateway" : "a wire";
  }

  @Override
  public void setFormat(LineFormat format) {}

  @Override
  public void close() {}
}
