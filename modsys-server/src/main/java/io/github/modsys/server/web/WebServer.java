package io.github.modsys.server.web;

import io.github.modsys.server.config.WebSettings;
import io.github.modsys.server.text.ServerLog;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.System.Logger.Level;
import java.net.URI;
import java.time.Duration;
import java.util.Objects;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/** The HTTP server. */
public final class WebServer implements AutoCloseable {
  private static final Duration IDLE = Duration.ofSeconds(30);
  private static final int THREADS = 16;

  private final Server server;
  private final URI url;

  /** Starts listening, or throws an UncheckedIOException that says why it cannot. */
  public WebServer(WebSettings settings, Routes routes) {
    QueuedThreadPool threads = new QueuedThreadPool(THREADS, 2);
    threads.setName("modsys-http");
    server = new Server(threads);
    ConnectionLimits clients = new ConnectionLimits();
    ServerConnector connector =
        new ServerConnector(server, 1, 1, new HttpConnectionFactory(http()));
    connector.setHost(settings.listen().getHostAddress());
    connector.setPort(settings.port());
    connector.setIdleTimeout(IDLE.toMillis());
    connector.setAcceptQueueSize(ConnectionLimits.MAX_IDLE);
    connector.addEventListener(clients);
    server.addConnector(connector);
    server.setHandler(handler(clients, routes));
    server.setErrorHandler(WebServer::error);
    try {
      server.start();
    } catch (Exception e) {
      close();
      throw new UncheckedIOException(
          "cannot listen on %s (%s); choose another port or address"
              .formatted(settings, Objects.requireNonNullElse(e.getCause(), e).getMessage()),
          new IOException(e));
    }
    url = settings.withPort(connector.getLocalPort()).url();
  }

  public URI url() {
    return url;
  }

  @Override
  public void close() {
    try {
      server.stop();
    } catch (Exception e) {
      ServerLog.LOG.log(Level.WARNING, "The HTTP server did not stop cleanly", e);
    }
  }

  private static HttpConfiguration http() {
    HttpConfiguration http = new HttpConfiguration();
    http.setSendServerVersion(false);
    // A device's name may hold / % and \. No path here ever names a file outside the panel.
    http.setUriCompliance(
        UriCompliance.DEFAULT.with(
            "device names",
            UriCompliance.Violation.AMBIGUOUS_PATH_SEPARATOR,
            UriCompliance.Violation.AMBIGUOUS_PATH_ENCODING,
            UriCompliance.Violation.SUSPICIOUS_PATH_CHARACTERS));
    return http;
  }

  private static Handler handler(ConnectionLimits clients, Routes routes) {
    return new Handler.Abstract() {
      @Override
      public boolean handle(Request request, Response response, Callback callback) {
        HttpCall call = new HttpCall(request, response, callback);
        try {
          clients.admit(request);
          routes.answer(call);
        } catch (HttpRefusal refusal) {
          call.error(refusal.status(), refusal.getMessage());
        } catch (RuntimeException e) {
          ServerLog.LOG.log(Level.ERROR, "A request could not be answered", e);
          callback.failed(e);
        }
        return true;
      }
    };
  }

  private static boolean error(Request request, Response response, Callback callback) {
    new HttpCall(request, response, callback)
        .error(response.getStatus(), request.getAttribute(ErrorHandler.ERROR_MESSAGE));
    return true;
  }
}
