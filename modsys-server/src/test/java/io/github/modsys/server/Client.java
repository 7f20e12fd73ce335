package io.github.modsys.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;

/** An HTTP client of a server on loopback. */
final class Client {
  record Reply(int status, String body) {
    JsonNode json() {
      return parse(body);
    }

    String error() {
      return json().path("error").asText();
    }
  }

  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final ObjectMapper JSON = new ObjectMapper();

  private final URI url;
  private final List<String> headers;

  Client(URI url, String... headers) {
    this.url = url;
    this.headers = List.of(headers);
  }

  static JsonNode parse(String json) {
    try {
      return JSON.readTree(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static void eventually(ThrowingRunnable assertion) {
    Awaitility.await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(25))
        .atMost(Duration.ofSeconds(60))
        .untilAsserted(assertion);
  }

  Reply get(String path) {
    return send(path, "GET", "");
  }

  Reply post(String path, String body) {
    return send(path, "POST", body);
  }

  JsonNode device(String name) {
    return get("/api/devices/" + name).json();
  }

  void awaitOnline(String name) {
    eventually(() -> assertThat(device(name).has("error")).as(name + " has an error").isFalse());
  }

  Reply send(String path, String method, String body) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(url.resolve(path))
            .timeout(Duration.ofSeconds(60))
            .method(method, HttpRequest.BodyPublishers.ofString(body));
    if (!headers.isEmpty()) {
      request.headers(headers.toArray(String[]::new));
    }
    HttpResponse<String> response =
        HTTP.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString()).join();
    return new Reply(response.statusCode(), response.body());
  }

  /** Connects and sends exactly this text, with HOST standing for the server's own name. */
  Socket begin(String text) throws IOException {
    Socket socket = new Socket();
    socket.setReceiveBufferSize(2048);
    socket.connect(new InetSocketAddress(url.getHost(), url.getPort()));
    socket.setSoTimeout(60_000);
    socket
        .getOutputStream()
        .write(text.replace("HOST", url.getAuthority()).replace("\n", "\r\n").getBytes(UTF_8));
    return socket;
  }

  /** Sends the text, and returns all that comes until the server closes the connection. */
  String raw(String text) throws IOException {
    try (Socket socket = begin(text)) {
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }
}
