package io.github.modsys.server.web;

import io.github.modsys.server.config.DeviceSource;
import io.github.modsys.server.plant.CommandQueue;
import io.github.modsys.server.plant.CommandResult;
import io.github.modsys.server.plant.DeviceCommand;
import io.github.modsys.server.plant.RunningPlant;
import io.github.modsys.server.plant.ServedDevice;
import io.github.modsys.server.text.Json;
import io.github.modsys.server.text.Language;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.jetty.server.Request;

/** What each path of the server does. Nothing here waits for a client or a device. */
public final class Routes {
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");
  private static final String PANEL = "/io/github/modsys/server/panel/";
  private static final Pattern FILE = Pattern.compile("[a-z]+\\.(html|css|js|svg)");

  private final RunningPlant plant;
  private final CommandQueue commands;
  private final PanelStreams pages;
  private final AccessGuard guard;
  private final Metrics metrics;
  private final Optional<ReportRoute> reports;
  private final RepeatedRequests repeats = new RepeatedRequests();

  public Routes(
      RunningPlant plant,
      CommandQueue commands,
      PanelStreams pages,
      AccessGuard guard,
      Metrics metrics,
      Optional<ReportRoute> reports) {
    this.reports = reports;
    this.plant = plant;
    this.commands = commands;
    this.pages = pages;
    this.guard = guard;
    this.metrics = metrics;
  }

  void answer(HttpCall call) {
    guard.checkHost(call.request());
    List<String> path = call.path();
    if (path.equals(List.of(""))) {
      file(call, "index.html");
    } else if (path.equals(List.of("panel", "stream"))) {
      guard.checkCaller(call.request());
      call.allowOnly("GET");
      pages.open(call);
    } else if (path.equals(List.of("panel", "texts"))) {
      texts(call);
    } else if (path.size() == 2 && path.get(0).equals("panel")) {
      file(call, path.get(1));
    } else if (path.equals(List.of("metrics"))) {
      guard.checkCaller(call.request());
      call.allowOnly("GET", "HEAD");
      call.stream(Metrics.TYPE, metrics.chunks());
    } else if (path.equals(List.of("api", "plant"))) {
      guard.checkCaller(call.request());
      call.allowOnly("GET", "HEAD");
      call.jsonArray(plant.devices(), Routes::plantEntry);
    } else if (path.equals(List.of("api", "production"))) {
      guard.checkCaller(call.request());
      call.allowOnly("GET");
      reports
          .orElseThrow(
              () -> new HttpRefusal(404, "this plant keeps no history: its file has no [history]"))
          .answer(call);
    } else if (path.size() >= 2 && path.subList(0, 2).equals(List.of("api", "devices"))) {
      guard.checkCaller(call.request());
      devices(call, path.subList(2, path.size()));
    } else {
      throw notFound();
    }
  }

  private void devices(HttpCall call, List<String> path) {
    if (path.isEmpty() || path.equals(List.of(""))) {
      call.allowOnly("GET", "HEAD");
      call.jsonArray(plant.devices(), each -> each.toMap(each.state()));
      return;
    }
    ServedDevice served =
        plant
            .named(path.get(0))
            .orElseThrow(
                () ->
                    new HttpRefusal(
                        404,
                        "no device is named \"%s\"; /api/devices lists them"
                            .formatted(path.get(0))));
    if (path.size() == 1 && call.isPost()) {
      command(call, served, body -> new DeviceCommand.Write(Json.flatObject(body)));
    } else if (path.size() == 1) {
      call.allowOnly("GET", "HEAD", "POST");
      call.json(200, served.toMap(served.state()));
    } else if (path.size() == 2 && path.get(1).equals("reading")) {
      call.allowOnly("GET");
      reading(call, served);
    } else if (path.size() == 3 && path.get(1).equals("actions")) {
      call.allowOnly("POST");
      command(call, served, body -> action(path.get(2), body));
    } else {
      throw notFound();
    }
  }

  private static Map<String, Object> plantEntry(ServedDevice served) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("name", served.name());
    fields.put("port", served.device().bus().name());
    if (served.planned().source() instanceof DeviceSource.Named named) {
      fields.put("spec", named.text());
    }
    return fields;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The last stage answers failures too.
  private void reading(HttpCall call, ServedDevice served) {
    String points = call.query().getOrDefault("points", "");
    call.ignoreIdleTimeout();
    commands
        .read(served, points.isEmpty() ? new String[0] : points.split(",", -1))
        .whenComplete(
            (reading, failure) -> {
              if (failure == null) {
                call.json(200, reading.toMap());
              } else {
                CommandResult result = CommandResult.of(failure);
                call.error(result.status(), result.text());
              }
            });
  }

  private static DeviceCommand action(String name, byte[] body) {
    if (body.length > 0 && !Json.flatObject(body).isEmpty()) {
      throw new IllegalArgumentException("an action takes no values");
    }
    return new DeviceCommand.Action(name);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The last stage answers failures too.
  private void command(HttpCall call, ServedDevice served, Function<byte[], DeviceCommand> reader) {
    String sender = "HTTP client " + Request.getRemoteAddr(call.request());
    call.ignoreIdleTimeout();
    RequestBody.of(call.request())
        .thenApply(reader)
        .thenCompose(
            command ->
                repeats.once(
                    call.request(), command, () -> commands.submit(served, command, sender)))
        .exceptionally(
            wrapped -> {
              Throwable cause = Objects.requireNonNullElse(wrapped.getCause(), wrapped);
              int status = cause instanceof HttpRefusal refusal ? refusal.status() : 400;
              return commands.refuse(served, sender, status, String.valueOf(cause.getMessage()));
            })
        .thenAccept(answer -> call.json(answer.status(), answer.toMap(served)));
  }

  /** Sends the texts of the first language that the page asks for and the server has. */
  private static void texts(HttpCall call) {
    call.allowOnly("GET", "HEAD");
    Language language =
        Stream.of(call.query().getOrDefault("lang", "").split(",", -1))
            .flatMap(tag -> Language.find(tag).stream())
            .findFirst()
            .orElse(Language.ENGLISH);
    call.json(200, Map.of("locale", language.locale().toLanguageTag(), "texts", language.texts()));
  }

  private static void file(HttpCall call, String name) {
    Matcher file = FILE.matcher(name);
    try (InputStream in = file.matches() ? Routes.class.getResourceAsStream(PANEL + name) : null) {
      if (in == null) {
        throw notFound();
      }
      call.allowOnly("GET", "HEAD");
      call.send(200, TYPES.get(file.group(1)) + "; charset=utf-8", in.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static HttpRefusal notFound() {
    return new HttpRefusal(404, "there is no such path; try /, /api/devices or /metrics");
  }
}
