package io.github.modsys.server;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Passes loopback connections on to a port, until it is told to behave like a bad cable. */
final class Relay implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private volatile boolean dropping;
  private volatile boolean slow;

  Relay(int target) throws IOException {
    threads.submit(
        () -> {
          while (true) {
            Socket near = listener.accept();
            Socket far = new Socket(listener.getInetAddress(), target);
            sockets.addAll(List.of(near, far));
            threads.submit(() -> pass(near, far));
            threads.submit(() -> pass(far, near));
          }
        });
  }

  int port() {
    return listener.getLocalPort();
  }

  /** Passes on less than a page is sent, so that its news gets ever older. */
  void slowDown() {
    slow = true;
  }

  void dropEverything() {
    dropping = true;
  }

  @Override
  public void close() throws IOException {
    listener.close();
    for (Socket socket : sockets) {
      socket.close();
    }
    threads.shutdown();
  }

  private Void pass(Socket from, Socket to) throws IOException, InterruptedException {
    byte[] bytes = new byte[64];
    for (int n = 0; n >= 0 && !dropping; n = from.getInputStream().read(bytes)) {
      to.getOutputStream().write(bytes, 0, n);
      if (slow) {
        Thread.sleep(100);
      }
    }
    return null;
  }
}
