package io.github.modsys.server;

import io.github.modsys.FrameListener;
import io.github.modsys.Reading;
import io.github.modsys.server.config.PlantPlan;
import io.github.modsys.server.config.PlantPort;
import io.github.modsys.server.config.Recordings;
import io.github.modsys.server.config.WebSettings;
import io.github.modsys.server.config.WiringWarnings;
import io.github.modsys.server.history.HistoryException;
import io.github.modsys.server.modbus.ModbusServer;
import io.github.modsys.server.mqtt.MqttBridge;
import io.github.modsys.server.plant.CommandQueue;
import io.github.modsys.server.plant.RunningPlant;
import io.github.modsys.server.plant.ServerClock;
import io.github.modsys.server.text.ServerLog;
import io.github.modsys.server.web.AccessGuard;
import io.github.modsys.server.web.Metrics;
import io.github.modsys.server.web.PanelStreams;
import io.github.modsys.server.web.ReportRoute;
import io.github.modsys.server.web.Routes;
import io.github.modsys.server.web.WebServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.System.Logger.Level;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiConsumer;

/**
 * Polls a plant, and serves it: the panel, the HTTP API, the metrics and, if the plant asks for
 * them, MQTT and Modbus TCP. Its threads keep the JVM alive until it is closed.
 *
 * <pre>{@code
 * try (PlantServer server = PlantServer.builder(Plant.load(file)).start()) {
 *   System.out.println(server.url());
 * }
 * }</pre>
 */
public final class PlantServer implements AutoCloseable {
  /** The steps of {@link #close}, in order. Commands end first, and the lines close last. */
  private final Deque<Runnable> closingSteps = new ArrayDeque<>();

  private final URI url;
  private final OptionalInt modbusPort;

  private PlantServer(Builder settings) {
    PlantPlan plan = settings.plan;
    RunningPlant plant =
        new RunningPlant(plan, settings.clock, settings.frameListeners, settings.recordings);
    closingSteps.push(plant::close);
    settings.listeners.forEach(plant::addListener);
    CommandQueue commands = new CommandQueue(plant, settings.allowWrites);
    PanelStreams pages = new PanelStreams(plant, settings.allowWrites);
    Optional<MqttBridge> mqtt = plan.mqtt().map(broker -> new MqttBridge(broker, plant, commands));
    Metrics metrics = new Metrics(plant.devices());
    metrics.gauge("modsys_open_pages", "Panels that are open in a browser.", pages::count);
    mqtt.ifPresent(
        bridge ->
            metrics.gauge(
                "modsys_mqtt_connected", "1 while the broker is connected.", bridge::isConnected));
    plant
        .history()
        .ifPresent(
            history ->
                metrics.gauge(
                    "modsys_history_up",
                    "1 while the history can be written.",
                    () -> history.trouble().isEmpty()));
    Optional<ReportRoute> reports = plan.history().map(history -> new ReportRoute(history, plant));
    reports.ifPresent(route -> closingSteps.push(route::close));
    // Listening can fail, so it comes before any line is opened or the broker is contacted.
    try {
      WebServer web =
          new WebServer(
              settings.web,
              new Routes(plant, commands, pages, new AccessGuard(settings.web), metrics, reports));
      closingSteps.push(web::close);
      url = web.url();
      Optional<ModbusServer> modbus =
          plan.modbus().map(table -> new ModbusServer(table, plant, commands));
      modbus.ifPresent(server -> closingSteps.push(server::close));
      modbusPort = modbus.stream().mapToInt(ModbusServer::port).findAny();
    } catch (RuntimeException e) {
      close();
      throw e;
    }
    WiringWarnings.of(plan.devices()).forEach(warning -> ServerLog.LOG.log(Level.WARNING, warning));
    plant.start();
    pages.start();
    closingSteps.push(pages::close);
    mqtt.ifPresent(MqttBridge::start);
    mqtt.ifPresent(bridge -> closingSteps.push(bridge::close));
    closingSteps.push(commands::close);
  }

  /** Begins a server, which is read-only and has the web settings of the plant's file, if any. */
  public static Builder builder(Plant plant) {
    return new Builder(plant);
  }

  /** Returns the panel's address on this computer, such as {@code http://127.0.0.1:8080/}. */
  public URI url() {
    return url;
  }

  /** Returns the TCP port of the Modbus TCP server, if the plant has one. */
  public OptionalInt modbusPort() {
    return modbusPort;
  }

  /**
   * Lets a write that is being sent finish, tells the broker, stops serving and polling, and closes
   * the ports that the server opened. Closing again does nothing.
   */
  @Override
  public synchronized void close() {
    while (!closingSteps.isEmpty()) {
      closingSteps.pop().run();
    }
  }

  @Override
  public synchronized String toString() {
    return "server at " + url() + (closingSteps.isEmpty() ? " (closed)" : "");
  }

  /**
   * The settings of a server. Each overrides the plant file, and may throw {@link PlantException}.
   */
  public static final class Builder {
    private final PlantPlan plan;
    private final List<FrameListener> frameListeners = new ArrayList<>();
    private final List<BiConsumer<String, Reading>> listeners = new ArrayList<>();
    private Map<PlantPort, Path> recordings = Map.of();
    private ServerClock clock = ServerClock.SYSTEM;
    private WebSettings web;
    private boolean allowWrites;

    private Builder(Plant plant) {
      this.plan = plant.plan();
      this.web = plan.web();
    }

    /** Sets whether clients may write points and perform actions. By default they may not. */
    public Builder allowWrites(boolean allow) {
      allowWrites = allow;
      return this;
    }

    /** Sets the IP address to listen on, by default 127.0.0.1. Beyond loopback it needs a token. */
    public Builder listen(String address) {
      web = PlantException.guard(() -> web.withListen(address));
      return this;
    }

    /** Sets the TCP port, by default 8080. Zero takes any free port. */
    public Builder port(int port) {
      web = PlantException.guard(() -> web.withPort(port));
      return this;
    }

    /** Sets the token that every HTTP client must show: 16 to 256 ASCII characters, no space. */
    public Builder token(String token) {
      web = PlantException.guard(() -> web.withToken(token));
      return this;
    }

    /** Adds a listener that sees every frame on every line while the server runs. */
    public Builder frameListener(FrameListener listener) {
      frameListeners.add(Objects.requireNonNull(listener, "listener"));
      return this;
    }

    /**
     * Adds a listener that is given every reading, failed ones too, with the device's name in the
     * plant. One device's readings come one at a time and in order. It is called on the threads
     * that use the lines, so it should be quick; what it throws is logged.
     */
    public Builder readingListener(BiConsumer<String, Reading> listener) {
      listeners.add(Objects.requireNonNull(listener, "listener"));
      return this;
    }

    /**
     * Records each port that the server opens, as {@link io.github.modsys.Bus.Builder#record(Path)}
     * does. Several ports get a file each, numbered in the plant's order: {@code line-1.rec} and
     * {@code line-2.rec} for {@code line.rec}.
     */
    public Builder record(Path file) {
      recordings = PlantException.guard(() -> Recordings.of(file, plan.devices()));
      return this;
    }

    Builder clock(ServerClock clock) {
      this.clock = clock;
      return this;
    }

    /**
     * Starts the server and returns at once. A missing serial port or broker is not a failure: the
     * server keeps trying to reach it.
     *
     * @throws PlantException if the address is not a loopback one and there is no token
     * @throws UncheckedIOException if it cannot listen there, or cannot use the history's file
     */
    public PlantServer start() {
      PlantException.guard(web::requireTokenBeyondLoopback);
      try {
        return new PlantServer(this);
      } catch (HistoryException e) {
        throw new UncheckedIOException(e.getMessage(), new IOException(e));
      }
    }
  }
}
