package io.github.modsys.server.web;

import io.github.modsys.server.plant.CommandResult;
import io.github.modsys.server.plant.DeviceCommand;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.eclipse.jetty.server.Request;

/**
 * Carries out a command once, however often its request arrives with the same {@code
 * Idempotency-Key}. If a connection breaks before the answer, a browser repeats the POST by itself,
 * once on each connection that it has kept open. Thread-safe.
 */
final class RepeatedRequests {
  private static final int REMEMBERED = 256;

  private record First(DeviceCommand command, CompletableFuture<CommandResult> result) {}

  private final Map<List<String>, First> seen = new LinkedHashMap<>();

  /** Returns the result of the first request with this one's path and key. */
  synchronized CompletableFuture<CommandResult> once(
      Request request, DeviceCommand command, Supplier<CompletableFuture<CommandResult>> submit) {
    String key = request.getHeaders().get("Idempotency-Key");
    if (key == null) {
      return submit.get();
    }
    First first =
        seen.computeIfAbsent(
            List.of(request.getHttpURI().getPath(), key),
            unused -> new First(command, submit.get()));
    if (seen.size() > REMEMBERED) {
      seen.remove(seen.keySet().iterator().next());
    }
    if (!first.command().equals(command)) {
      throw new HttpRefusal(
          400, "this Idempotency-Key has been used with other values; give each command a new one");
    }
    return first.result();
  }
}
