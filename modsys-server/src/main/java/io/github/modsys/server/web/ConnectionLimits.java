package io.github.modsys.server.web;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.Semaphore;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.server.Request;

/**
 * Limits the number of connections and of requests in progress. A connection without a complete
 * request uses no thread, and is closed first when there are too many. So it delays no other
 * client.
 */
final class ConnectionLimits implements Connection.Listener {
  static final int MAX_REQUESTS = 256;
  static final int MAX_IDLE = 512;

  /** The connections with no request in progress, longest idle first. */
  private final Set<Connection> idle = new LinkedHashSet<>();

  private final Semaphore requests = new Semaphore(MAX_REQUESTS);

  @Override
  public void onOpened(Connection connection) {
    Connection oldest;
    synchronized (idle) {
      idle.add(connection);
      if (idle.size() <= MAX_IDLE) {
        return;
      }
      oldest = idle.iterator().next();
      idle.remove(oldest);
    }
    oldest.getEndPoint().close();
  }

  @Override
  public void onClosed(Connection connection) {
    synchronized (idle) {
      idle.remove(connection);
    }
  }

  /** Counts a request until it is complete, or refuses it. */
  void admit(Request request) {
    if (!requests.tryAcquire()) {
      throw new HttpRefusal(
          503, "this server already has its limit of " + MAX_REQUESTS + " requests in progress");
    }
    Connection connection = request.getConnectionMetaData().getConnection();
    onClosed(connection);
    Request.addCompletionListener(
        request,
        failure -> {
          requests.release();
          synchronized (idle) {
            if (connection.getEndPoint().isOpen()) {
              idle.add(connection);
            }
          }
        });
  }
}
