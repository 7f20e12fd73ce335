package io.github.modsys.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.modsys.server.text.Json;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.Fields;
import org.jspecify.annotations.Nullable;

/** One HTTP request, and the ways of answering it. */
record HttpCall(Request request, Response response, Callback callback) {
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
          + " base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

  /** Returns the path's segments, each decoded by itself, so that a name may hold a slash. */
  List<String> path() {
    try {
      return Stream.of(request.getHttpURI().getPath().split("/", -1))
          .skip(1)
          .map(segment -> URLDecoder.decode(segment.replace("+", "%2B"), UTF_8))
          .toList();
    } catch (IllegalArgumentException e) {
      throw new HttpRefusal(400, "the path has a % that two hexadecimal digits do not follow");
    }
  }

  boolean isPost() {
    return request.getMethod().equals("POST");
  }

  void allowOnly(String... methods) {
    if (!List.of(methods).contains(request.getMethod())) {
      response.getHeaders().put(HttpHeader.ALLOW, String.join(", ", methods));
      throw new HttpRefusal(405, "this path takes only " + String.join(", ", methods));
    }
  }

  /** Lets the client wait for its answer for longer than the idle timeout. */
  void ignoreIdleTimeout() {
    request.addIdleTimeoutListener(timeout -> false);
  }

  void begin(int status, String type) {
    response.setStatus(status);
    response
        .getHeaders()
        .put(HttpHeader.CONTENT_TYPE, type)
        .put(HttpHeader.CACHE_CONTROL, "no-store")
        .put("Content-Security-Policy", POLICY)
        .put("X-Content-Type-Options", "nosniff")
        .put("Cross-Origin-Resource-Policy", "same-origin")
        .put("Referrer-Policy", "same-origin");
    if (status == 401) {
      response.getHeaders().put(HttpHeader.WWW_AUTHENTICATE, "Bearer");
    }
  }

  void send(int status, String type, byte[] body) {
    begin(status, type);
    response.write(true, ByteBuffer.wrap(body), callback);
  }

  /** Sends a long answer in chunks. The stream must be lazy, so it must not use flatMap. */
  void stream(String type, Stream<String> chunks) {
    begin(200, type);
    new ChunkWriter(response, chunks.map(chunk -> chunk.getBytes(UTF_8)).iterator(), callback)
        .iterate();
  }

  /** Sends an array of at least one item. */
  <T> void jsonArray(List<T> items, Function<T, Object> toJson) {
    int last = items.size() - 1;
    stream(
        "application/json",
        IntStream.rangeClosed(0, last)
            .mapToObj(
                i ->
                    (i == 0 ? "[" : ",")
                        + Json.text(toJson.apply(items.get(i)))
                        + (i == last ? "]\n" : "")));
  }

  /** Returns the parameters after the path's question mark. */
  Map<String, String> query() {
    Map<String, String> parameters = new LinkedHashMap<>();
    Fields fields;
    try {
      fields = Request.extractQueryParameters(request);
    } catch (IllegalArgumentException | IllegalStateException e) {
      throw new HttpRefusal(400, "the text after ? is not percent-encoded UTF-8");
    }
    for (Fields.Field field : fields) {
      if (field.getValues().size() > 1) {
        throw new HttpRefusal(400, field.getName() + " is given twice");
      }
      parameters.put(field.getName(), Objects.requireNonNullElse(field.getValue(), ""));
    }
    return parameters;
  }

  void json(int status, Object value) {
    send(status, "application/json", Json.line(value));
  }

  void error(int status, @Nullable Object message) {
    json(status, Map.of("error", String.valueOf(message)));
  }
}
