package io.github.modsys.server.modbus;

import com.digitalpetri.modbus.tcp.ModbusTcpCodec;
import io.github.modsys.server.config.ModbusSettings;
import io.github.modsys.server.plant.CommandQueue;
import io.github.modsys.server.plant.RunningPlant;
import io.github.modsys.server.plant.ServedDevice;
import io.github.modsys.server.text.ServerLog;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.System.Logger.Level;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/**
 * Listens for Modbus TCP clients, on one thread that never waits. The Modbus library gives the
 * frames and messages. Its own server is not used, since it answers all clients from one queue, in
 * which a slow write would hold up every read.
 */
public final class ModbusServer implements AutoCloseable {
  private static final int MAX_CLIENTS = 64;

  private final ModbusSettings settings;
  private final Map<Integer, ModbusUnit> units = new HashMap<>();
  private final EventLoopGroup thread =
      new NioEventLoopGroup(1, new DefaultThreadFactory("modsys-modbus"));
  private final int port;

  /**
   * The client that has been silent longest is first. Only the server's thread uses this field and
   * the next.
   */
  private final Set<Channel> clients = new LinkedHashSet<>();

  private final Set<InetAddress> refusedAddresses = new HashSet<>();

  /** Starts listening, or throws an UncheckedIOException that says why it cannot. */
  public ModbusServer(ModbusSettings settings, RunningPlant plant, CommandQueue commands) {
    this.settings = settings;
    for (ServedDevice served : plant.devices()) {
      served
          .planned()
          .modbusUnit()
          .ifPresent(
              unit -> units.put(unit, new ModbusUnit(served, settings, commands, plant.clock())));
    }
    // A client that expects a single device may send either of these numbers.
    if (units.size() == 1) {
      ModbusUnit only = units.values().iterator().next();
      units.put(0, only);
      units.put(255, only);
    }
    ChannelFuture bound =
        new ServerBootstrap()
            .group(thread)
            .channel(NioServerSocketChannel.class)
            .childOption(ChannelOption.SO_KEEPALIVE, true)
            .childHandler(
                new ChannelInitializer<SocketChannel>() {
                  @Override
                  protected void initChannel(SocketChannel client) {
                    admit(client);
                  }
                })
            .bind(settings.listen(), settings.port())
            .awaitUninterruptibly();
    String host = settings.listen().getHostAddress();
    if (!bound.isSuccess()) {
      close();
      throw new UncheckedIOException(
          "cannot listen for Modbus TCP on %s port %s (%s); choose another port or address under [modbus]"
              .formatted(host, settings.port(), bound.cause().getMessage()),
          new IOException(bound.cause()));
    }
    port = ((InetSocketAddress) bound.channel().localAddress()).getPort();
    ServerLog.LOG.log(Level.INFO, "Serving Modbus TCP on " + host + " port " + port);
  }

  public int port() {
    return port;
  }

  @Override
  public void close() {
    thread.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Closing cannot fail in a way that matters.
  private void admit(SocketChannel client) {
    InetAddress address = client.remoteAddress().getAddress();
    if (!settings.allows(address)) {
      if (refusedAddresses.size() < MAX_CLIENTS && refusedAddresses.add(address)) {
        ServerLog.LOG.log(
            Level.WARNING,
            address.getHostAddress()
                + " tried to connect over Modbus TCP, but is not among the clients under [modbus]");
      }
      client.close();
      return;
    }
    // A SCADA that restarts leaves its old connections open, so the oldest idle one is closed.
    if (clients.size() >= MAX_CLIENTS) {
      clients.iterator().next().close();
    }
    clients.add(client);
    client.closeFuture().addListener(closed -> clients.remove(client));
    Runnable onRequest =
        () -> {
          if (clients.remove(client)) {
            clients.add(client);
          }
        };
    client
        .pipeline()
        .addLast(new ModbusTcpCodec(), new ModbusConnection(units, address, onRequest));
  }
}
