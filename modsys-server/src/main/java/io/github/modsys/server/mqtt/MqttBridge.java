package io.github.modsys.server.mqtt;

import com.hivemq.client.mqtt.exceptions.ConnectionClosedException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5ConnAckException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5DisconnectException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5PubAckException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5SubAckException;
import com.hivemq.client.mqtt.mqtt5.message.connect.connack.Mqtt5ConnAckReasonCode;
import com.hivemq.client.mqtt.mqtt5.message.disconnect.Mqtt5DisconnectReasonCode;
import io.github.modsys.server.config.MqttSettings;
import io.github.modsys.server.history.Ended;
import io.github.modsys.server.plant.CommandQueue;
import io.github.modsys.server.plant.DeviceState;
import io.github.modsys.server.plant.RunningPlant;
import io.github.modsys.server.plant.ServedDevice;
import io.github.modsys.server.plant.ServerClock;
import io.github.modsys.server.text.Names;
import io.github.modsys.server.text.ServerLog;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the broker up to date, on a thread of its own. No state is queued for a broker that is slow
 * or away: each round sends the latest state of each device, and waits until that has been taken.
 */
public final class MqttBridge implements AutoCloseable {
  private static final long ROUND_MILLIS = 50;
  private static final long MIN_RETRY_MILLIS = 500;
  private static final long MAX_RETRY_MILLIS = 5_000;
  private static final long CLOSING_MILLIS = 3_000;
  private static final int MAX_LIMITS_LOGGED = 10;
  private static final int MAX_ENDED = 20_000;
  private static final int MAX_REPLIES = 2048;

  private final MqttSettings settings;
  private final List<ServedDevice> devices;
  private final ServerClock clock;
  private final MqttCommands commands;
  private final BlockingQueue<Outgoing> replies = new ArrayBlockingQueue<>(MAX_REPLIES);

  /**
   * The messages of each shift, run and stop that has ended. Each is made only once, so it stays
   * here until the broker has it.
   */
  private final BlockingQueue<List<Outgoing>> endedMessages = new ArrayBlockingQueue<>(MAX_ENDED);

  private final CountDownLatch closing = new CountDownLatch(1);
  private final Thread thread = new Thread(this::run, "modsys-mqtt");
  private volatile boolean connected;
  private String lastWarning = "";

  /** The warnings about the broker's limits that were logged since the last connection. */
  private final Set<String> limitsLogged = new HashSet<>();

  public MqttBridge(MqttSettings settings, RunningPlant plant, CommandQueue commands) {
    this.settings = settings;
    this.devices = plant.devices();
    this.clock = plant.clock();
    this.commands = new MqttCommands(settings, plant, commands, this::reply);
    plant.onEnded(this::ended);
  }

  public void start() {
    thread.start();
  }

  public boolean isConnected() {
    return connected;
  }

  /** Publishes each device's state without values, and waits a few seconds at most for that. */
  @Override
  public void close() {
    closing.countDown();
    try {
      thread.join(CLOSING_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    thread.interrupt();
  }

  private void run() {
    long pause = MIN_RETRY_MILLIS;
    try {
      do {
        long start = clock.millis();
        connectAndServe(BrokerLimits.NONE);
        boolean lasted = clock.millis() - start > 2 * MAX_RETRY_MILLIS;
        pause = lasted ? MIN_RETRY_MILLIS : Math.min(2 * pause, MAX_RETRY_MILLIS);
      } while (!closing.await(pause, TimeUnit.MILLISECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void connectAndServe(BrokerLimits limits) throws InterruptedException {
    try (MqttSession session =
        new MqttSession(settings, limits, commands::receive, this::logLimit)) {
      session.connect().get();
      lastWarning = "";
      limitsLogged.clear();
      ServerLog.LOG.log(
          Level.INFO, "Connected to the broker " + settings + " as " + settings.clientId());
      session.limits().losses().forEach(this::logLimit);
      await(session, session.subscribe(commands.topics()), "a subscription");
      await(session, session.announce(), "a message");
      connected = true;
      serve(session);
    } catch (ExecutionException | RuntimeException e) {
      Optional<BrokerLimits> less = limits.lessAfter(e.getCause());
      if (less.isPresent()) {
        connectAndServe(less.get());
      } else if (connected) {
        String hint =
            ". If this repeats, check that no other server has the id \"" + settings.id() + "\"";
        warnOnce(
            "Lost the broker %s: %s%s"
                .formatted(settings, reason(e), mayBeTakenOver(e) ? hint : ""));
      } else {
        warnOnce(
            "Cannot connect to the broker %s: %s. Trying again".formatted(settings, reason(e)));
      }
    } finally {
      connected = false;
    }
  }

  /** Some brokers give no reason when they drop a client for another of the same id. */
  private static boolean mayBeTakenOver(@Nullable Throwable failure) {
    if (failure instanceof Mqtt5DisconnectException dropped) {
      return dropped.getMqttMessage().getReasonCode()
          == Mqtt5DisconnectReasonCode.SESSION_TAKEN_OVER;
    }
    return failure instanceof ConnectionClosedException
        || (failure != null && mayBeTakenOver(failure.getCause()));
  }

  private void logLimit(String limit) {
    if (limitsLogged.size() < MAX_LIMITS_LOGGED && limitsLogged.add(limit)) {
      ServerLog.LOG.log(Level.WARNING, "The broker " + settings + " " + limit);
    }
  }

  private void serve(MqttSession session) throws InterruptedException, ExecutionException {
    Map<ServedDevice, DeviceState> published = new HashMap<>();
    for (boolean last = false; !last; ) {
      last = closing.await(ROUND_MILLIS, TimeUnit.MILLISECONDS);
      List<Outgoing> round = new ArrayList<>();
      List<Outgoing> answers = new ArrayList<>();
      replies.drainTo(answers); // They go last, after the states that the commands caused.
      for (ServedDevice served : devices) {
        DeviceState state = last ? served.state().stale("its server has stopped") : served.state();
        if (!state.equals(published.put(served, state))) {
          round.add(message(served, state));
        }
      }
      List<List<Outgoing>> closed = List.copyOf(endedMessages);
      closed.forEach(round::addAll);
      round.addAll(answers);
      await(session, session.publish(round), "a message");
      closed.forEach(taken -> endedMessages.remove());
    }
    session.close();
    session.ended().get();
  }

  /** Waits for the broker. If it stalls, the keep-alive ends the connection and so this wait. */
  private void await(MqttSession session, CompletableFuture<?> work, String what)
      throws InterruptedException, ExecutionException {
    try {
      CompletableFuture.anyOf(work, session.ended()).get();
    } catch (ExecutionException e) {
      if (isRefusal(e)) {
        warnOnce(
            "The broker %s refused %s (%s). Check its access rules"
                .formatted(settings, what, reason(e)));
        return;
      }
      throw e;
    }
    if (session.ended().isDone()) {
      throw new ExecutionException(session.ended().get());
    }
  }

  private static boolean isRefusal(ExecutionException e) {
    return e.getCause() instanceof Mqtt5PubAckException
        || e.getCause() instanceof Mqtt5SubAckException;
  }

  private Outgoing message(ServedDevice served, DeviceState state) {
    Map<String, Object> fields = served.toMap(state);
    fields.put("served_by", settings.id());
    // The broker drops a value when it turns stale, even if this process has died by then.
    OptionalLong expiry =
        state.current().stream()
            .mapToLong(seen -> Math.max(1, (served.millisLeft(seen) + 999) / 1000))
            .findAny();
    return Outgoing.retained(settings.topic(served.name(), "state"), fields, expiry);
  }

  private void ended(ServedDevice served, Ended ended) {
    Map<String, @Nullable Object> row = ended.row();
    Map<String, @Nullable Object> fields = new LinkedHashMap<>(row);
    fields.put("served_by", settings.id());
    String shared = settings.topic(served.name(), ended.kind().name());
    String counter = String.valueOf(row.get("name"));
    // A broker retains one message for each topic, so each of several counters also gets its own.
    Stream<String> topics =
        counter.equals(served.name())
            ? Stream.of(shared)
            : Stream.of(shared, shared + "/" + Names.topicLevel(counter));
    // Runs and stops are many, so they leave half of the room to shifts.
    boolean noRoom = ended.kind() != Ended.Kind.shift && endedMessages.size() >= MAX_ENDED / 2;
    if (noRoom
        || !endedMessages.offer(
            topics.map(topic -> Outgoing.retained(topic, fields, OptionalLong.empty())).toList())) {
      ServerLog.LOG.log(
          Level.WARNING,
          "A %s of %s is only in the history, because too many messages are waiting for the broker"
              .formatted(ended.kind(), served.name()));
    }
  }

  private void reply(Outgoing reply) {
    if (!replies.offer(reply)) {
      ServerLog.LOG.log(
          Level.WARNING,
          "A reply on " + reply.topic() + " was dropped, because too many are waiting");
    }
  }

  private void warnOnce(String warning) {
    if (!warning.equals(lastWarning)) {
      lastWarning = warning;
      ServerLog.LOG.log(Level.WARNING, warning);
    }
  }

  private static String reason(Throwable failure) {
    if (failure instanceof Mqtt5ConnAckException refused) {
      Mqtt5ConnAckReasonCode code = refused.getMqttMessage().getReasonCode();
      return "it answered "
          + code
          + switch (code) {
            case NOT_AUTHORIZED, BAD_USER_NAME_OR_PASSWORD ->
                " (it must know the username and password)";
            case UNSUPPORTED_PROTOCOL_VERSION -> " (it must speak MQTT 5)";
            case PACKET_TOO_LARGE -> " (raise its max_packet_size)";
            default -> "";
          };
    }
    Throwable cause = failure.getCause();
    if (failure instanceof SSLException) {
      return "TLS failed, so check ca_file and the host's name (" + failure.getMessage() + ")";
    }
    return cause != null
        ? reason(cause)
        : Objects.requireNonNullElse(failure.getMessage(), failure.toString());
  }
}
