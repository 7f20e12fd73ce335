package io.github.modsys.server;

import io.github.modsys.FrameListener;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * Polls a plant, and serves it: the panel, the HTTP API, the metrics and, if the plant names a
 * broker, MQTT. Its threads keep the JVM alive until it is closed.
 *
 * <pre>{@code
 * try (PlantServer server = PlantServer.builder(Plant.load(file)).start()) {
 *   System.out.println(server.url());
 * }
 * }</pre>
 */
public final class PlantServer implements AutoCloseable {
  private final Floor floor;
  private final Commands commands;
  private final Pages pages;
  private final Optional<MqttBridge> mqtt;
  private final Web web;
  private boolean closed;

  private PlantServer(
      Plant plant, WebSettings settings, boolean allowWrites, List<FrameListener> listeners) {
    floor = new Floor(plant, listeners);
    commands = new Commands(floor, allowWrites);
    pages = new Pages(floor.stations(), allowWrites);
    mqtt = plant.mqtt().map(broker -> new MqttBridge(broker, floor.stations(), commands));
    // Listening is the only step that can fail, so it comes before any port or thread.
    web = new Web(settings, new Routes(floor, commands, pages, new Guard(settings), this::metrics));
    floor.start();
    pages.start();
    mqtt.ifPresent(MqttBridge::start);
  }

  /** Begins a server, which is read-only and has the web settings of the plant's file, if any. */
  public static Builder builder(Plant plant) {
    return new Builder(plant);
  }

  /** Returns the panel's address on this computer, such as {@code http://127.0.0.1:8080/}. */
  public URI url() {
    return web.url();
  }

  /**
   * Lets a write that is on the wire finish, tells the broker, stops serving and polling, and
   * closes the ports that the server opened. Closing again does nothing.
   */
  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      commands.close();
      mqtt.ifPresent(MqttBridge::close);
      pages.close();
      web.close();
      floor.close();
    }
  }

  @Override
  public synchronized String toString() {
    return "server at " + url() + (closed ? " (closed)" : "");
  }

  private byte[] metrics() {
    return Metrics.of(floor.stations(), pages.count(), mqtt.map(MqttBridge::isConnected));
  }

  /**
   * The settings of a server. Each overrides the plant file, and may throw {@link PlantException}.
   */
  public static final class Builder {
    private final Plant plant;
    private final List<FrameListener> listeners = new ArrayList<>();
    private WebSettings web;
    private boolean allowWrites;

    private Builder(Plant plant) {
      this.plant = plant;
      this.web = plant.web();
    }

    /** Sets whether HTTP and MQTT may write points and perform actions. By default they may not. */
    public Builder allowWrites(boolean allow) {
      allowWrites = allow;
      return this;
    }

    /** Sets the IP address to listen on, by default 127.0.0.1. Beyond loopback it needs a token. */
    public Builder listen(String address) {
      web = web.withListen(address);
      return this;
    }

    /** Sets the TCP port, by default 8080. Zero takes any that is free. */
    public Builder port(int port) {
      web = web.withPort(port);
      return this;
    }

    /** Sets the token that every HTTP client must show: 16 to 256 ASCII characters, no space. */
    public Builder token(String token) {
      web = web.withToken(token);
      return this;
    }

    /** Adds a listener that sees every frame on every line while the server runs. */
    public Builder frameListener(FrameListener listener) {
      listeners.add(Objects.requireNonNull(listener, "listener"));
      return this;
    }

    /**
     * Starts the server and returns at once. A missing serial port or broker is no failure: the
     * server keeps trying to reach it.
     *
     * @throws PlantException if the address is not a loopback one and there is no token
     * @throws java.io.UncheckedIOException if it cannot listen there
     */
    public PlantServer start() {
      web.requireTokenBeyondLoopback();
      return new PlantServer(plant, web, allowWrites, listeners);
    }
  }
}
