package io.github.modsys.server.mqtt;

import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/**
 * A JSON object on its way to the broker.
 *
 * @param expirySeconds after how long the broker drops it, if ever
 * @param correlation the correlation data of the command that it answers
 */
record Outgoing(
    String topic,
    Map<String, Object> fields,
    boolean retain,
    OptionalLong expirySeconds,
    Optional<ByteBuffer> correlation) {
  private static final Set<String> ESSENTIAL =
      Set.of("name", "outcome", "request_id", "first_outcome", "served_by");

  static Outgoing reply(
      String topic, Map<String, Object> fields, Optional<ByteBuffer> correlation) {
    return new Outgoing(topic, fields, false, OptionalLong.empty(), correlation);
  }

  static Outgoing retained(String topic, Map<String, Object> fields, OptionalLong expirySeconds) {
    return new Outgoing(topic, fields, true, expirySeconds, Optional.empty());
  }

  /** Returns what is sent in place of an object that the broker's packets cannot hold. */
  Map<String, Object> shortened() {
    Map<String, Object> few = new LinkedHashMap<>(fields);
    few.keySet().retainAll(ESSENTIAL);
    few.put(fields.containsKey("detail") ? "detail" : "error", "too long for the broker");
    return few;
  }
}
