package io.github.modsys.emulators;

import io.github.modsys.PortException;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.lang.System.Logger.Level;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import org.jspecify.annotations.Nullable;

/** Serves a line to one TCP client at a time. The newest wins, since an older one may be dead. */
final class TcpEnd implements ServedLine.End {
  private static final System.Logger LOG = System.getLogger(TcpEnd.class.getName());

  private final RealTime time;
  private final Adapter adapter;
  private final Pacer pacer;
  private final ServerSocket server;
  private final String port;
  private final Worker acceptor = new Worker("modsys-tcp-accept");
  private @Nullable Client client;

  TcpEnd(RealTime time, Adapter adapter, InetSocketAddress address) {
    this.time = time;
    this.adapter = adapter;
    pacer = new Pacer(time, adapter);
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
        "tcp://"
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
          dismiss();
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
      dismiss();
    }
  }

  private void dismiss() {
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

  private final class Client {
    private final Socket socket;
    private final Worker reader = new Worker("modsys-tcp-read");
    private final Worker writer = new Worker("modsys-tcp-write");

    Client(Socket socket) {
      this.socket = socket;
    }

    void start() throws IOException {
      socket.setTcpNoDelay(true);
      if (time.call(adapter::open)) {
        reader.start(this::read);
        writer.start(this::write);
      } else {
        socket.close();
      }
    }

    void stop() {
      closeQuietly(socket);
      reader.stop();
      writer.stop();
    }

    /** Leaves the socket open at the end of input: a client may half-close and await its reply. */
    private void read() throws InterruptedException {
      byte[] bytes = new byte[512];
      try {
        InputStream in = socket.getInputStream();
        for (int count = in.read(bytes); count > 0; count = in.read(bytes)) {
          pacer.send(bytes, count);
        }
      } catch (IOException e) {
        LOG.log(Level.DEBUG, "The client of {0} is gone: {1}", port, e.getMessage());
      }
    }

    private void write() throws InterruptedException {
      byte[] bytes = new byte[512];
      try (socket) {
        while (time.call(adapter::state) != Adapter.State.BROKEN) {
          int count = pacer.receive(bytes);
          socket.getOutputStream().write(bytes, 0, count);
        }
      } catch (IOException e) {
        LOG.log(Level.DEBUG, "The client of {0} is gone: {1}", port, e.getMessage());
      }
    }
  }
}
