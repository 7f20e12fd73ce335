package io.github.modsys.server.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.modsys.Device;
import io.github.modsys.OutcomeUnknownException;
import io.github.modsys.Point;
import io.github.modsys.PortException;
import io.github.modsys.Receipt;
import io.github.modsys.Warning;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URLEncoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A device whose port a server holds. That server makes every call, between its polls. */
final class RemoteDevice extends Device {
  private static final String WARNINGS = "warnings";

  private final ServerClient server;
  private final String path;

  /** The sample's bus is never opened. It gives the port's name, and the clock. */
  RemoteDevice(ServerClient server, String name, Device sample) {
    super(sample.bus(), sample.model(), sample.address(), sample.points(), sample.actions());
    this.server = server;
    this.path = "api/devices/" + URLEncoder.encode(name, UTF_8).replace("+", "%20");
  }

  @Override
  protected Map<String, Object> readPoints(List<Point> wanted) {
    boolean all = wanted.size() == points().stream().filter(Point::isReadable).count();
    String query =
        all
            ? ""
            : wanted.stream().map(Point::name).collect(Collectors.joining(",", "?points=", ""));
    try {
      Map<String, Object> values = new HashMap<>();
      fieldsOrThrow(server.get(path + "/reading" + query))
          .forEach((name, value) -> values.put(String.valueOf(name), value));
      List<String> missing =
          wanted.stream().map(Point::name).filter(name -> !values.containsKey(name)).toList();
      if (!missing.isEmpty()) {
        // A server that only listens has just the points that the other master reads.
        values.putIfAbsent(
            WARNINGS, List.of("the server has no value for " + String.join(", ", missing)));
      }
      return values;
    } catch (IOException e) {
      throw unreachable(e);
    }
  }

  @Override
  protected List<Warning> warningsIn(Map<String, Object> read) {
    return warnings(read.get(WARNINGS));
  }

  @Override
  protected Receipt writePoints(Map<String, Object> values) {
    return command(path, values);
  }

  @Override
  protected Receipt performAction(String action) {
    return command(path + "/actions/" + action, Map.of());
  }

  private Receipt command(String to, Map<String, Object> body) {
    ServerClient.Reply reply;
    try {
      reply = server.post(to, body);
    } catch (IOException e) {
      // Even a refused connection may be the repeat of a request that did arrive.
      throw new OutcomeUnknownException(
          "the outcome is unknown, since the server at %s gave no answer (%s). Read %s before you try again"
              .formatted(server.url(), e.getMessage(), id()),
          e);
    }
    if ("unknown".equals(reply.fields().get("outcome"))) {
      throw new OutcomeUnknownException(reply.error());
    }
    Map<?, ?> fields = fieldsOrThrow(reply);
    String detail = String.valueOf(fields.get("detail"));
    Receipt receipt =
        "confirmed".equals(fields.get("outcome"))
            ? Receipt.confirmed(detail)
            : Receipt.sent(detail);
    return receipt.with(warnings(fields.get(WARNINGS)));
  }

  private Map<?, ?> fieldsOrThrow(ServerClient.Reply reply) {
    return switch (reply.status()) {
      case HttpURLConnection.HTTP_OK -> reply.fields();
      case HttpURLConnection.HTTP_BAD_GATEWAY -> throw new PortException(reply.error());
      default ->
          throw new PortException("the server at " + server.url() + " refused: " + reply.error());
    };
  }

  private PortException unreachable(IOException e) {
    return new PortException(
        "the server at %s does not answer (%s). Check that it still runs"
            .formatted(server.url(), e.getMessage()),
        e);
  }

  private static List<Warning> warnings(@Nullable Object messages) {
    return messages instanceof List<?> list
        ? list.stream().map(message -> Warning.of(String.valueOf(message))).toList()
        : List.of();
  }
}
