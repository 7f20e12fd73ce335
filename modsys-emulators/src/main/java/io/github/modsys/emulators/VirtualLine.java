package io.github.modsys.emulators;

import io.github.modsys.LineFormat;
import io.github.modsys.Link;
import io.github.modsys.PortException;
import io.github.modsys.emulators.ends.BridgeLink;
import io.github.modsys.emulators.ends.LineEnd;
import io.github.modsys.emulators.ends.ModbusGateway;
import io.github.modsys.emulators.ends.PortEnd;
import io.github.modsys.emulators.ends.PtyEnd;
import io.github.modsys.emulators.ends.Rfc2217Server;
import io.github.modsys.emulators.ends.TcpBridge;
import io.github.modsys.emulators.ends.TcpEnd;
import io.github.modsys.emulators.time.BenchScheduler;
import io.github.modsys.emulators.time.EventQueue;
import io.github.modsys.emulators.time.RealTime;
import io.github.modsys.emulators.wire.ArmedFault;
import io.github.modsys.emulators.wire.Carried;
import io.github.modsys.emulators.wire.MasterSide;
import io.github.modsys.emulators.wire.WiredDevice;
import io.github.modsys.spi.Ranges;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A serial line on a {@link Bench}. Each byte takes its time at the baud rate. A device with
 * another speed or parity hears nothing. If two devices send at once, both replies are garbled.
 *
 * <p>A line has one user at a time: either a bus over this link, or whoever opens the port on which
 * it is served. {@link #otherMaster} adds a PLC beside that user.
 */
public final class VirtualLine implements Link {
  private final String name;
  private final Bench bench;
  private final EventQueue time;
  private final BenchScheduler scheduler;
  private final TranscriptRecorder recorder;
  private final MasterSide master;
  private final List<Emulator> devices = new CopyOnWriteArrayList<>();
  private final Object serving = new Object();
  private volatile @Nullable ServedLine served;
  private boolean formatGiven;

  /** The nanoseconds that killed processes have waited. They count on the link's clock only. */
  private final AtomicLong skipped = new AtomicLong();

  VirtualLine(String name, Bench bench, EventQueue time, BenchScheduler scheduler) {
    this.name = name;
    this.bench = bench;
    this.time = time;
    this.scheduler = scheduler;
    recorder = new TranscriptRecorder(time);
    master = new MasterSide(time, recorder);
  }

  /**
   * Puts one more device on this line and its bench, and returns it.
   *
   * @throws IllegalArgumentException if it is on another bench, or already on a line
   */
  public <E extends Emulator> E connect(E device) {
    bench.checkOpen();
    time.run(
        () -> {
          device.checkFreeFor(time);
          device.checkOnNoLine();
          device.plugInto(master.deviceSide);
          devices.add(device);
          bench.add(device);
          if (!formatGiven) {
            master.received.setFormat(master.deviceSide.leadingFormat());
          }
        });
    return device;
  }

  /** Returns the devices on this line, in the order in which they were connected. */
  public List<Emulator> devices() {
    return List.copyOf(devices);
  }

  /**
   * Adds a second master, to test a bus that only listens. It starts once it has a request.
   *
   * @param period from the start of one cycle of its requests to the next; zero fills the line
   */
  public OtherMaster otherMaster(Duration period) {
    long nanos = Bench.nanos("the period", period);
    return time.call(() -> new OtherMaster(time, master.deviceSide, nanos));
  }

  /** Adds a fault to those that are already injected. */
  public Injection inject(Fault fault) {
    WiredDevice only = fault.rule.device();
    if (only != null && devices.stream().noneMatch(device -> device.wired == only)) {
      throw new IllegalArgumentException(only.name() + " is not on " + name);
    }
    ArmedFault armed = time.call(() -> master.inject(fault.rule));
    return new Injection(armed, () -> time.run(() -> master.heal(armed)));
  }

  /**
   * Ends every fault. Bytes that are on their way still arrive, and a connection that was lost
   * still has to be opened again.
   */
  public void heal() {
    time.run(master::healAll);
  }

  /** Returns what has happened on this line lately. */
  public Transcript transcript() {
    return time.call(recorder::transcript);
  }

  /** Forgets the transcript so far. */
  public void clearTranscript() {
    time.run(recorder::clear);
  }

  /**
   * Hands each new entry of the transcript to a listener. The bench's time stands still meanwhile,
   * so the listener must be quick and cannot use a bus.
   */
  public void listen(Consumer<Transcript.Entry> listener) {
    Objects.requireNonNull(listener, "listener");
    time.run(() -> recorder.listen(listener));
  }

  /**
   * Serves this line on a new pseudo-terminal.
   *
   * @throws IllegalStateException if the bench is not in real time, or the line has a master
   * @throws PortException if the system has none: see {@link ServedLine#systemHasPtys}
   */
  public ServedLine servePty() {
    return serve(realTime -> new PtyEnd(realTime, master, null));
  }

  /**
   * Serves this line on a new pseudo-terminal, behind a symbolic link that is removed at the end.
   * Nothing is overwritten but a link to a pseudo-terminal that is gone.
   *
   * @throws PortException also if the link cannot be made
   */
  public ServedLine servePty(Path link) {
    Objects.requireNonNull(link, "link");
    return serve(realTime -> new PtyEnd(realTime, master, link));
  }

  /** Serves this line on a TCP port of the loopback address; 0 takes any free one. */
  public ServedLine serveTcp(int port) {
    Ranges.check("a TCP port", port, 0, 65_535);
    return serveTcp(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
  }

  /**
   * Serves this line as a serial server in raw mode does. A new client replaces the one before it.
   *
   * @throws IllegalStateException if the bench is not in real time, or the line has a master
   * @throws PortException if the address is taken or not this machine's
   */
  public ServedLine serveTcp(InetSocketAddress address) {
    return serveBridge(address, "tcp", TcpBridge::raw);
  }

  /**
   * Does as {@link #serveTcp(InetSocketAddress)} does, as a serial server in RFC 2217 mode. Once
   * the client has set speed and parity, only devices of that format hear it.
   */
  public ServedLine serveRfc2217(InetSocketAddress address) {
    return serveBridge(address, "rfc2217", Rfc2217Server::new);
  }

  /** Does as {@link #serveTcp(InetSocketAddress)} does, as {@link Gateway#standard}. */
  public ServedLine serveModbusTcp(InetSocketAddress address) {
    return serveModbusTcp(address, Gateway.standard());
  }

  /** Does as {@link #serveTcp(InetSocketAddress)} does, as this Modbus TCP gateway. */
  public ServedLine serveModbusTcp(InetSocketAddress address, Gateway gateway) {
    Objects.requireNonNull(gateway, "gateway");
    return serveBridge(address, "modbus-tcp", sides -> new ModbusGateway(sides, gateway.settings));
  }

  /**
   * Returns a link that reaches this line through a Modbus TCP gateway. It needs no socket, so it
   * also works in virtual time. Behind it, every device hears whatever its parity.
   */
  public Link throughGateway(Gateway gateway) {
    return BridgeLink.toGateway(this, time, master, gateway.settings);
  }

  /** Does as {@link #throughGateway} does, through a serial server in RFC 2217 mode. */
  public Link throughRfc2217() {
    return BridgeLink.toRfc2217Server(this, time, master);
  }

  /**
   * Serves this line on a real serial port, in the format of its devices. A port that is lost is
   * opened again when it is back.
   *
   * @throws IllegalArgumentException if the devices differ in speed or parity
   * @throws IllegalStateException if the bench is not in real time, or the line has a master
   * @throws PortException if the port cannot be opened
   */
  public ServedLine servePort(String port) {
    return serve(realTime -> new PortEnd(realTime, master, Link.to(port)));
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public void open() {
    awaitLastBytesOfKilledProcess();
    time.run(
        () -> {
          checkAlive();
          ServedLine current = served;
          if (current != null) {
            throw new PortException(name + " is served on " + current.port() + ": open that");
          }
          if (!master.open()) {
            throw unplugged();
          }
        });
  }

  @Override
  public void setFormat(LineFormat format) {
    time.run(
        () -> {
          checkConnected();
          formatGiven = true;
          master.received.setFormat(format);
        });
  }

  @Override
  public void write(byte[] bytes) {
    time.run(
        () -> {
          master.step();
          checkConnected();
          if (bytes.length > 0) {
            master.send(bytes.clone());
          }
        });
  }

  @Override
  public int read(byte[] into, long deadline) throws InterruptedException {
    if (into.length == 0) {
      throw new IllegalArgumentException("there is no room to read into");
    }
    enter();
    try {
      time.run(master::step);
      long end = instantOf(deadline);
      while (true) {
        time.await(() -> isConnected() ? Math.min(end, master.nextByteOrFailure()) : 0);
        // Check the time first. In real time, bytes could otherwise arrive between the two steps
        // and be missed.
        boolean over = time.now() >= end;
        int count =
            time.call(
                () -> {
                  checkConnected();
                  return master.received.take(into);
                });
        if (count > 0 || over) {
          return count;
        }
      }
    } finally {
      leave();
    }
  }

  /** Disconnects the master. The devices keep running, and the line can be opened again. */
  @Override
  public void close() {
    time.run(
        () -> {
          if (served == null) {
            master.close();
          }
        });
  }

  @Override
  public long nanoTime() {
    return time.now() + skipped.get();
  }

  @Override
  public Instant now() {
    return bench.clock().instant();
  }

  @Override
  public void sleepUntil(long deadline) throws InterruptedException {
    enter();
    try {
      time.run(master::step);
      long end = instantOf(deadline);
      if (time.call(master::isKilled)) {
        skipped.addAndGet(Math.max(0, deadline - nanoTime()));
      } else {
        time.await(() -> end);
      }
    } finally {
      leave();
    }
  }

  @Override
  public void enter() throws InterruptedException {
    bench.enter();
  }

  @Override
  public void leave() {
    bench.leave();
  }

  /** Returns the bench's scheduler, or in real time one like it that serves this line alone. */
  @Override
  public Optional<ScheduledExecutorService> scheduler() {
    return Optional.of(scheduler);
  }

  /** Tells whether {@link Fault#vanishedPeer} was ever injected. */
  @Override
  public boolean canVanishSilently() {
    return time.call(master::mayVanish);
  }

  @Override
  public String toString() {
    return name + " with " + devices().stream().map(Emulator::name).toList();
  }

  void shutDown() {
    scheduler.stop();
    ServedLine current = served;
    if (current != null) {
      current.close();
    }
  }

  private ServedLine serveBridge(
      InetSocketAddress address, String scheme, Function<TcpBridge.Sides, TcpBridge> bridges) {
    Objects.requireNonNull(address, "address");
    return serve(realTime -> new TcpEnd(realTime, master, address, scheme, bridges));
  }

  private ServedLine serve(Function<RealTime, LineEnd> opener) {
    bench.checkOpen();
    if (!(time instanceof RealTime realTime)) {
      throw new IllegalStateException(
          "other programs live in real time: serve a line of Bench.realTime(1), not of new Bench()");
    }
    time.refuseInsideEvent("serving a line");
    synchronized (serving) {
      if (served != null || time.call(master::state) != MasterSide.State.CLOSED) {
        throw new IllegalStateException(name + " has a master already, and can have only one");
      }
      LineEnd end = opener.apply(realTime);
      ServedLine line = new ServedLine(end, () -> time.run(this::endServing));
      served = line;
      time.run(() -> master.received.setCarried(Carried.NOTHING));
      end.start();
      return line;
    }
  }

  private void endServing() {
    master.close();
    master.received.setCarried(Carried.FORMAT);
    served = null;
  }

  /** An operating system sends what a process has written before another can open the port. */
  private void awaitLastBytesOfKilledProcess() {
    long free = time.call(master::freeAfterKill);
    if (free > time.now()) {
      try {
        sleepUntil(free + skipped.get());
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /**
   * Converts a deadline to the bench's time. It uses a difference, as the deadline may have
   * overflowed.
   */
  private long instantOf(long deadline) {
    long now = time.now();
    return EventQueue.after(now, Math.max(0, deadline - skipped.get() - now));
  }

  private boolean isConnected() {
    return served == null && !master.isKilled() && master.state() != MasterSide.State.CLOSED;
  }

  private void checkConnected() {
    checkAlive();
    if (!isConnected()) {
      throw new PortException(name + " is not open");
    }
    if (master.state() == MasterSide.State.BROKEN) {
      throw unplugged();
    }
  }

  private void checkAlive() {
    if (time.isClosed()) {
      throw new PortException("the bench of " + name + " is closed");
    }
    if (master.isKilled()) {
      throw new PortException("the process that used " + name + " has ended (an injected fault)");
    }
  }

  private PortException unplugged() {
    return new PortException("the adapter of " + name + " was unplugged (an injected fault)");
  }
}
