package io.github.modsys.server.mqtt;

import com.hivemq.client.mqtt.mqtt5.message.publish.Mqtt5Publish;
import io.github.modsys.server.config.MqttSettings;
import io.github.modsys.server.plant.CommandQueue;
import io.github.modsys.server.plant.CommandResult;
import io.github.modsys.server.plant.DeviceCommand;
import io.github.modsys.server.plant.RunningPlant;
import io.github.modsys.server.plant.ServedDevice;
import io.github.modsys.server.plant.ServerClock;
import io.github.modsys.server.text.Json;
import io.github.modsys.server.text.ServerLog;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Takes commands from the broker, at most once each, and replies. */
final class MqttCommands {
  private static final String REQUEST_ID = "request_id";
  private static final int MAX_ID_LENGTH = 128;
  private static final int MAX_PROPERTY_LENGTH = 1024;
  private static final int IDS_REMEMBERED = 10_000;

  private record Target(ServedDevice served, String leaf) {}

  /**
   * Where a reply goes besides the device's own topic, and which data of the command it repeats.
   */
  private record ReturnAddress(
      Optional<String> topic, Optional<ByteBuffer> correlation, Map<String, Object> echo) {}

  private record Key(ServedDevice served, String id) {}

  private final MqttSettings settings;
  private final ServerClock clock;
  private final CommandQueue commands;
  private final Consumer<Outgoing> replies;
  private final Map<String, Target> targets = new LinkedHashMap<>();

  /** The outcome so far of each request, oldest first. */
  private final Map<Key, String> outcomes = new LinkedHashMap<>();

  /**
   * For each device, the {@link ServerClock#millis} until which we assume that another server has a
   * device of the same name.
   */
  private final Map<ServedDevice, Long> otherServerUntil = new HashMap<>();

  MqttCommands(
      MqttSettings settings,
      RunningPlant plant,
      CommandQueue commands,
      Consumer<Outgoing> replies) {
    this.settings = settings;
    this.clock = plant.clock();
    this.commands = commands;
    this.replies = replies;
    for (ServedDevice served : plant.devices()) {
      for (String leaf : List.of("set", "action", "state")) {
        targets.put(settings.topic(served.name(), leaf), new Target(served, leaf));
      }
    }
  }

  /**
   * Returns the topics to subscribe to. The state topics show another server that uses one of our
   * names.
   */
  Set<String> topics() {
    return targets.keySet();
  }

  synchronized void receive(Mqtt5Publish message) {
    Target target = targets.get(message.getTopic().toString());
    if (target == null || message.getPayload().isEmpty()) {
      return; // An empty message is how a retained one is deleted.
    }
    if (target.leaf().equals("state")) {
      if (!isFromThisServer(message)) {
        noteOtherServer(target.served());
      }
      return;
    }
    Map<String, Object> echo = new LinkedHashMap<>();
    ReturnAddress back =
        new ReturnAddress(
            message.getResponseTopic().map(Object::toString).filter(this::mayReplyOn),
            message.getCorrelationData().filter(data -> data.remaining() <= MAX_PROPERTY_LENGTH),
            echo);
    String sender = "MQTT";
    try {
      byte[] payload = message.getPayloadAsBytes();
      if (payload.length > CommandQueue.MAX_BYTES) {
        throw new IllegalArgumentException(CommandQueue.TOO_LARGE);
      }
      Map<String, Object> fields = Json.flatObject(payload);
      Optional<String> id = Optional.ofNullable(fields.remove(REQUEST_ID)).map(MqttCommands::id);
      id.ifPresent(text -> echo.put(REQUEST_ID, text));
      sender += id.map(text -> " request " + text).orElse("");
      if (back.topic().isPresent() != message.getResponseTopic().isPresent()
          || back.correlation().isPresent() != message.getCorrelationData().isPresent()) {
        throw new IllegalArgumentException(
            "a response topic and correlation data may have 1 KB each, and the topic may not begin with $ or be one of the servers' own topics, except a reply topic");
      }
      if (message.isRetain()) {
        throw new IllegalArgumentException("a retained command is never carried out");
      }
      submit(target.served(), command(target, fields, id), id, sender, back);
    } catch (IllegalArgumentException e) {
      reply(
          target.served(),
          commands.refuse(target.served(), sender, 400, String.valueOf(e.getMessage())),
          back);
    }
  }

  /** Some brokers ignore the subscription's No Local option, and send our own states back. */
  private boolean isFromThisServer(Mqtt5Publish state) {
    try {
      return Json.read(state.getPayloadAsBytes()) instanceof Map<?, ?> fields
          && settings.id().equals(fields.get("served_by"));
    } catch (IOException notJson) {
      return false;
    }
  }

  /** A client must not make the server publish a state or a command with the server's rights. */
  private boolean mayReplyOn(String topic) {
    String taken =
        "/([^/]*/(set|action|state|(shift|run|stop)(/[^/]*)?)|servers/[^/]*/availability)";
    return topic.length() <= MAX_PROPERTY_LENGTH
        && !topic.startsWith("$")
        && !topic.matches(Pattern.quote(settings.prefix()) + taken);
  }

  private static String id(Object given) {
    if (given instanceof String text && !text.isEmpty() && text.length() <= MAX_ID_LENGTH) {
      return text;
    }
    throw new IllegalArgumentException(
        REQUEST_ID + " must be a text of 1 to " + MAX_ID_LENGTH + " characters");
  }

  private static DeviceCommand command(
      Target target, Map<String, Object> fields, Optional<String> id) {
    boolean isSet = target.leaf().equals("set");
    boolean repeatable =
        isSet && !new DeviceCommand.Write(fields).mayChangeCount(target.served().device());
    if (!repeatable && id.isEmpty()) {
      throw new IllegalArgumentException(
          "this command needs a \"request_id\", a new text each time, so that a message which is delivered twice acts once");
    }
    if (isSet) {
      return new DeviceCommand.Write(fields);
    }
    if (fields.size() == 1 && fields.get("action") instanceof String name) {
      return new DeviceCommand.Action(name);
    }
    throw new IllegalArgumentException(
        "send an object such as {\"action\": \"reset\", \"request_id\": \"a1\"}");
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A submitted command always has an answer.
  private void submit(
      ServedDevice served,
      DeviceCommand command,
      Optional<String> id,
      String sender,
      ReturnAddress back) {
    Optional<Key> key = id.map(text -> new Key(served, text));
    Optional<String> first = key.map(outcomes::get);
    if (first.isPresent()) {
      back.echo().put("first_outcome", first.get());
      throw new IllegalArgumentException(
          "this request_id has been used, so nothing was sent again");
    }
    if (hasOtherServer(served)) {
      throw new IllegalArgumentException(
          "another server on this broker has a device of the same name; rename one of them");
    }
    key.ifPresent(known -> remember(known, "pending"));
    commands
        .submit(served, command, sender)
        .thenAccept(
            answer -> {
              key.ifPresent(known -> remember(known, answer.outcome().word()));
              reply(served, answer, back);
            });
  }

  private synchronized void remember(Key key, String outcome) {
    outcomes.put(key, outcome);
    if (outcomes.size() > IDS_REMEMBERED) {
      outcomes.remove(outcomes.keySet().iterator().next());
    }
  }

  private void reply(ServedDevice served, CommandResult answer, ReturnAddress back) {
    Map<String, Object> fields = answer.toMap(served);
    fields.putAll(back.echo());
    fields.put("served_by", settings.id());
    Stream.concat(Stream.of(settings.topic(served.name(), "reply")), back.topic().stream())
        .distinct()
        .forEach(topic -> replies.accept(Outgoing.reply(topic, fields, back.correlation())));
  }

  private void noteOtherServer(ServedDevice served) {
    if (!hasOtherServer(served)) {
      ServerLog.LOG.log(
          Level.WARNING,
          "Another client publishes %s. MQTT commands for %s are refused while it does; give each device its own name"
              .formatted(settings.topic(served.name(), "state"), served.name()));
    }
    otherServerUntil.put(served, clock.millis() + served.timing().staleAfter().toMillis());
  }

  private boolean hasOtherServer(ServedDevice served) {
    return clock.millis() < otherServerUntil.getOrDefault(served, Long.MIN_VALUE);
  }
}
