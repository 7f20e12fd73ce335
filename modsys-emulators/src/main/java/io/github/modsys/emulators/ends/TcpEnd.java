package io.github.modsys.emulators.ends;

import io.github.modsys.PortException;
import io.github.modsys.emulators.time.DaemonThread;
import io.github.modsys.emulators.time.RealTime;
import io.github.modsys.emulators.wire.Carried;
import io.github.modsys.emulators.wire.MasterSide;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.lang.System.Logger.Level;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Serves a line to one TCP client at a time. A new client replaces the old one, which may be dead.
 */
public final class TcpEnd implements LineEnd {
  private static final System.Logger LOG = System.getLogger(TcpEnd.class.getName());
  private static final int MOST_UNSENT = 4_096;

  private final RealTime time;
  private final MasterSide master;
  private final Pacer pacer;
  private final Function<TcpBridge.Sides, TcpBridge> bridges;
  private final ServerSocket server;
  private final String port;
  private final DaemonThread acceptor = new DaemonThread("modsys-tcp-accept");
  private @Nullable Client client;

  /**
   * Starts listening on the address.
   *
   * @param scheme how the port's name begins, such as {@code tcp}
   * @param bridges makes the bridge for each connection
   */
  public TcpEnd(
      RealTime time,
      MasterSide master,
      InetSocketAddress address,
      String scheme,
      Function<TcpBridge.Sides, TcpBridge> bridges) {
    this.bridges = bridges;
    this.time = time;
    this.master = master;
    pacer = new Pacer(time, master);
    if (address.isUnresolved()) {
      throw new PortException("cannot listen on " + address.getHostString() + ": unknown host");
    }
    try {
      server = new ServerSocket(address.getPort(), 0, address.getAddress());
    } catch (IOException e) {
      throw new PortException(
          "cannot listen on %s:%d (%s). Is another program using that port?"
              .formatted(address.getHostString(), address.getPort(), e.getMessage()),
          e);
    }
    InetAddress host =
        address.getAddress().isAnyLocalAddress()
            ? InetAddress.getLoopbackAddress()
            : address.getAddress();
    String text = host.getHostAddress();
    port =
        scheme
            + "://"
            + (host instanceof Inet6Address ? "[" + text + "]" : text)
            + ":"
            + server.getLocalPort();
  }

  @Override
  public String port() {
    return port;
  }

  @Override
  public void start() {
    acceptor.start(this::acceptClients);
  }

  @Override
  public void stop() {
    closeQuietly(server);
    acceptor.stop();
  }

  private void acceptClients() throws InterruptedException {
    try {
      while (!server.isClosed()) {
        try {
          Socket socket = server.accept();
          closeClient();
          client = new Client(socket);
          client.start();
        } catch (IOException e) {
          if (!server.isClosed()) {
            LOG.log(Level.WARNING, "{0} could not take a client: {1}", port, e.getMessage());
            Thread.sleep(100);
          }
        }
      }
    } finally {
      closeClient();
    }
  }

  private void closeClient() {
    if (client != null) {
      client.stop();
      client = null;
    }
  }

  private static void closeQuietly(Closeable closeable) {
    try {
      closeable.close();
    } catch (IOException e) {
      LOG.log(Level.DEBUG, "Closing a socket failed", e);
    }
  }

  private final class Client extends LineSides {
    private final Socket socket;
    private final DaemonThread reader = new DaemonThread("modsys-tcp-read");
    private final DaemonThread writer = new DaemonThread("modsys-tcp-write");
    private final ByteArrayOutputStream unsent = new ByteArrayOutputStream();
    private boolean hungUp;

    Client(Socket socket) {
      super(time, master);
      this.socket = socket;
    }

    void start() throws IOException {
      socket.setTcpNoDelay(true);
      if (time.call(master::open)) {
        time.run(() -> master.received.setCarried(Carried.NOTHING));
        TcpBridge bridge = time.call(() -> bridges.apply(this));
        reader.start(() -> read(bridge));
        writer.start(() -> write(bridge));
      } else {
        socket.close();
      }
    }

    void stop() {
      closeQuietly(socket);
      reader.stop();
      writer.stop();
    }

    @Override
    public void toClient(byte[] bytes) {
      unsent.writeBytes(bytes);
    }

    @Override
    public void hangUp() {
      hungUp = true;
    }

    /** Leaves the socket open at the end of input: a client may half-close and await its reply. */
    private void read(TcpBridge bridge) throws InterruptedException {
      byte[] bytes = new byte[512];
      try {
        InputStream in = socket.getInputStream();
        for (int count = in.read(bytes); count > 0; count = in.read(bytes)) {
          byte[] sent = Arrays.copyOf(bytes, count);
          pacer.send(() -> bridge.fromClient(sent));
          // A client that asks and never reads must not fill the memory with answers.
          time.await(() -> unsent.size() > MOST_UNSENT ? RealTime.NEVER : 0);
        }
      } catch (IOException e) {
        LOG.log(Level.DEBUG, "The client of {0} is gone: {1}", port, e.getMessage());
      }
    }

    private void write(TcpBridge bridge) throws InterruptedException {
      try (socket) {
        while (time.call(this::staysConnected)) {
          pacer.awaitByteOrFailure(() -> unsent.size() > 0 || hungUp ? 0 : bridge.due());
          socket.getOutputStream().write(time.call(() -> output(bridge)));
        }
      } catch (IOException e) {
        LOG.log(Level.DEBUG, "The client of {0} is gone: {1}", port, e.getMessage());
      }
    }

    private boolean staysConnected() {
      return master.state() != MasterSide.State.BROKEN && (!hungUp || unsent.size() > 0);
    }

    private byte[] output(TcpBridge bridge) {
      byte[] heard = pacer.take();
      if (heard.length > 0 || bridge.due() <= time.now()) {
        bridge.fromLine(heard);
      }
      byte[] bytes = unsent.toByteArray();
      unsent.reset();
      return bytes;
    }
  }
}
