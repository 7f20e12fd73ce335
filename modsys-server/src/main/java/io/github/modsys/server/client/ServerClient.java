package io.github.modsys.server.client;

import io.github.modsys.Device;
import io.github.modsys.PortException;
import io.github.modsys.server.config.DeviceSource;
import io.github.modsys.server.config.PlannedDevice;
import io.github.modsys.server.config.WebSettings;
import io.github.modsys.server.text.Json;
import io.github.modsys.server.text.Names;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.NoRouteToHostException;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;

/** The HTTP API of the server that runs a plant file. Thread-safe. */
public final class ServerClient {
  private static final int CONNECT_MILLIS = 3_000;
  private static final int PROBE_MILLIS = 10_000;

  /** A command ends within 10 s, but the reading after it can wait for a slow line. */
  private static final int ANSWER_MILLIS = 300_000;

  /** An answer's status, and its JSON; an empty object if the body was not JSON. */
  record Reply(int status, Object json) {
    Map<?, ?> fields() {
      return json instanceof Map<?, ?> map ? map : Map.of();
    }

    String error() {
      return Names.printable(Objects.toString(fields().get("error"), "HTTP status " + status));
    }
  }

  private final URI url;
  private final Optional<String> token;
  private final List<Map<?, ?>> served = new ArrayList<>();

  private ServerClient(URI url, Optional<String> token) {
    this.url = url;
    this.token = token;
  }

  /**
   * Looks for a server that holds the port of any of these devices. The token is read and sent only
   * if a server asks for it.
   *
   * @throws PortException if a server is there and does not tell which ports it holds
   */
  public static Optional<ServerClient> holding(
      List<PlannedDevice> devices,
      Path plantFile,
      WebSettings web,
      Supplier<Optional<String>> token) {
    return ServerAddress.of(plantFile, web).stream()
        .flatMap(url -> at(url, token).stream())
        .filter(server -> devices.stream().anyMatch(server::holds))
        .findFirst();
  }

  public URI url() {
    return url;
  }

  /** Tells whether this server holds the device's port, so that nobody else may use it. */
  public boolean holds(PlannedDevice device) {
    return served.stream()
        .anyMatch(entry -> device.source().sample().bus().name().equals(entry.get("port")));
  }

  /**
   * Returns the device behind this server, or throws if its entry in the plant file has changed
   * since the server started.
   */
  public Device device(PlannedDevice device) {
    Device sample = device.source().sample();
    if (device.source() instanceof DeviceSource.Named named
        && served.stream()
            .anyMatch(
                entry ->
                    device.name().equals(entry.get("name"))
                        && sample.bus().name().equals(entry.get("port"))
                        && named.text().equals(entry.get("spec")))) {
      return new RemoteDevice(this, device.name(), sample);
    }
    throw new PortException(
        "the server at %s holds %s, but does not have \"%s\" as the plant file has it now. Restart the server"
            .formatted(url, sample.bus().name(), device.name()));
  }

  Reply get(String path) throws IOException {
    return answer(begin(path, ANSWER_MILLIS));
  }

  Reply post(String path, Map<String, Object> body) throws IOException {
    HttpURLConnection request = begin(path, ANSWER_MILLIS);
    request.setDoOutput(true);
    request.setRequestProperty("Content-Type", "application/json");
    // HttpURLConnection repeats a POST by itself when the connection breaks.
    request.setRequestProperty("Idempotency-Key", UUID.randomUUID().toString());
    request.getOutputStream().write(Json.bytes(body));
    return answer(request);
  }

  private static Optional<ServerClient> at(URI url, Supplier<Optional<String>> token) {
    try {
      ServerClient server = new ServerClient(url, Optional.empty());
      Reply reply = answer(server.begin("api/plant", PROBE_MILLIS));
      if (wantsToken(reply)) {
        server = new ServerClient(url, token.get());
        reply = answer(server.begin("api/plant", PROBE_MILLIS));
      }
      if (wantsToken(reply)) {
        throw new PortException(
            "the server at "
                + url
                + " needs its token: set MODSYS_TOKEN, or token_file under [web]");
      }
      if (reply.status() == HttpURLConnection.HTTP_UNAVAILABLE) {
        throw new IOException(reply.error());
      }
      if (reply.json() instanceof List<?> entries) {
        for (Object entry : entries) {
          server.served.add(entry instanceof Map<?, ?> fields ? fields : Map.of());
        }
      }
      return Optional.of(server);
    } catch (ConnectException | NoRouteToHostException e) {
      return Optional.empty();
    } catch (IOException e) {
      throw new PortException(
          "cannot tell whether the program at %s is this plant's server (%s). Try again, or give [web] another port"
              .formatted(url, e.getMessage()),
          e);
    }
  }

  /** The text tells our server from another program, which must not be sent the token. */
  private static boolean wantsToken(Reply reply) {
    return reply.status() == HttpURLConnection.HTTP_UNAUTHORIZED
        && reply.error().contains("needs its token");
  }

  private HttpURLConnection begin(String path, int millis) throws IOException {
    HttpURLConnection request =
        (HttpURLConnection) url.resolve(path).toURL().openConnection(Proxy.NO_PROXY);
    request.setInstanceFollowRedirects(false);
    request.setConnectTimeout(CONNECT_MILLIS);
    request.setReadTimeout(millis);
    token.ifPresent(text -> request.setRequestProperty("Authorization", "Bearer " + text));
    return request;
  }

  private static Reply answer(HttpURLConnection request) throws IOException {
    int status = request.getResponseCode();
    try (InputStream in =
        status < HttpURLConnection.HTTP_BAD_REQUEST
            ? request.getInputStream()
            : request.getErrorStream()) {
      boolean isJson = in != null && "application/json".equals(request.getContentType());
      return new Reply(status, isJson ? Json.read(in.readAllBytes()) : Map.of());
    }
  }
}
