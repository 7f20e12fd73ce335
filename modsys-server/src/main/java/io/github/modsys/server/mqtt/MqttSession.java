package io.github.modsys.server.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.hivemq.client.mqtt.MqttClient;
import com.hivemq.client.mqtt.MqttClientSslConfig;
import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt5.Mqtt5AsyncClient;
import com.hivemq.client.mqtt.mqtt5.Mqtt5ClientBuilder;
import com.hivemq.client.mqtt.mqtt5.message.auth.Mqtt5SimpleAuth;
import com.hivemq.client.mqtt.mqtt5.message.auth.Mqtt5SimpleAuthBuilder;
import com.hivemq.client.mqtt.mqtt5.message.disconnect.Mqtt5DisconnectReasonCode;
import com.hivemq.client.mqtt.mqtt5.message.publish.Mqtt5Publish;
import com.hivemq.client.mqtt.mqtt5.message.publish.Mqtt5PublishBuilder;
import com.hivemq.client.mqtt.mqtt5.message.subscribe.Mqtt5RetainHandling;
import com.hivemq.client.mqtt.mqtt5.message.subscribe.Mqtt5Subscribe;
import com.hivemq.client.mqtt.mqtt5.message.subscribe.Mqtt5Subscription;
import io.github.modsys.server.config.MqttSettings;
import io.github.modsys.server.text.Json;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * One connection to the broker. It starts clean and the broker keeps nothing after it, so no
 * command waits there for a server that is away.
 */
final class MqttSession implements AutoCloseable {
  private static final int KEEP_ALIVE_SECONDS = 10;
  private static final int CONNECT_SECONDS = 5;
  private static final int TOPICS_AT_ONCE = 8;

  /**
   * This is far above the limit for a command, so that one that is too large still gets a reply.
   */
  private static final int MAX_PACKET_BYTES = 1024 * 1024;

  /** More than a message's header, packet id and properties take, beside its correlation data. */
  private static final int OVERHEAD_BYTES = 40;

  private final MqttSettings settings;
  private final Consumer<String> warnings;
  private volatile BrokerLimits limits;
  private final Mqtt5AsyncClient client;
  private final CompletableFuture<Throwable> ended = new CompletableFuture<>();
  private CompletableFuture<?> connecting = new CompletableFuture<>();

  /** Each warning is the end of a sentence about the broker, and comes on the publishing thread. */
  MqttSession(
      MqttSettings settings,
      BrokerLimits limits,
      Consumer<Mqtt5Publish> receiver,
      Consumer<String> warnings) {
    this.settings = settings;
    this.limits = limits;
    this.warnings = warnings;
    // TLS has to be part of the transport: given to the client's builder, it is silently ignored.
    MqttClientSslConfig tls =
        MqttClientSslConfig.builder().trustManagerFactory(settings.trust().orElse(null)).build();
    Mqtt5ClientBuilder builder =
        MqttClient.builder()
            .useMqttVersion5()
            .identifier(settings.clientId())
            .addDisconnectedListener(context -> ended.complete(context.getCause()))
            .transportConfig()
            .serverHost(settings.broker().host())
            .serverPort(settings.broker().port())
            .socketConnectTimeout(CONNECT_SECONDS, TimeUnit.SECONDS)
            .mqttConnectTimeout(CONNECT_SECONDS, TimeUnit.SECONDS)
            .sslConfig(settings.broker().tls() ? tls : null)
            .applyTransportConfig();
    if (settings.username().isPresent() || settings.password().isPresent()) {
      Mqtt5SimpleAuthBuilder.Complete login =
          Mqtt5SimpleAuth.builder().username(settings.username().orElse(""));
      builder =
          builder.simpleAuth(
              settings
                  .password()
                  .map(text -> login.password(text.getBytes(UTF_8)))
                  .orElse(login)
                  .build());
    }
    client = builder.buildAsync();
    // Commands are taken on the socket's own thread, so TCP holds back a flood. A small "receive
    // maximum" would not do: Mosquitto 2.0.11 overruns it, which ends the connection.
    client.publishes(MqttGlobalPublishFilter.ALL, receiver, Runnable::run);
  }

  /** Connects, with a last will that marks this server as offline. */
  CompletableFuture<?> connect() {
    connecting =
        client
            .connectWith()
            .cleanStart(true)
            .sessionExpiryInterval(0)
            .keepAlive(KEEP_ALIVE_SECONDS)
            .restrictions()
            .maximumPacketSize(MAX_PACKET_BYTES)
            .applyRestrictions()
            .willPublish(availability(false))
            .send()
            .thenAccept(accepted -> limits = limits.and(accepted.getRestrictions()));
    return connecting;
  }

  BrokerLimits limits() {
    return limits;
  }

  CompletableFuture<?> subscribe(Collection<String> topics) {
    List<Mqtt5Subscription> all = topics.stream().map(MqttSession::subscription).toList();
    List<CompletableFuture<?>> sent = new ArrayList<>();
    int atOnce = limits.packetBytes() < TOPICS_AT_ONCE * 1024 ? 1 : TOPICS_AT_ONCE;
    for (int i = 0; i < all.size(); i += atOnce) {
      List<Mqtt5Subscription> some = all.subList(i, Math.min(all.size(), i + atOnce));
      sent.add(client.subscribe(Mqtt5Subscribe.builder().addSubscriptions(some).build()));
    }
    return all(sent);
  }

  /** Completes when the broker has taken all, and exceptionally if it refuses one. */
  CompletableFuture<?> publish(List<Outgoing> messages) {
    return send(messages.stream().flatMap(message -> packet(message).stream()).toList());
  }

  CompletableFuture<?> announce() {
    return send(List.of(availability(true)));
  }

  private Optional<Mqtt5Publish> packet(Outgoing message) {
    int room =
        limits.packetBytes()
            - OVERHEAD_BYTES
            - message.topic().getBytes(UTF_8).length
            - message.correlation().map(ByteBuffer::remaining).orElse(0);
    byte[] payload = Json.bytes(message.fields());
    if (payload.length > room) {
      warnings.accept(
          "takes packets of at most %s bytes, too few for messages on %s. Raise its max_packet_size"
              .formatted(limits.packetBytes(), message.topic()));
      payload = Json.bytes(message.shortened());
    }
    Mqtt5PublishBuilder.Complete packet =
        Mqtt5Publish.builder()
            .topic(message.topic())
            .payload(payload)
            .contentType("application/json")
            .correlationData(message.correlation().orElse(null))
            .qos(limits.qos())
            .retain(message.retain() && limits.retains());
    if (message.expirySeconds().isPresent()) {
      packet = packet.messageExpiryInterval(message.expirySeconds().getAsLong());
    }
    return payload.length > room ? Optional.empty() : Optional.of(packet.build());
  }

  private CompletableFuture<?> send(List<Mqtt5Publish> messages) {
    List<CompletableFuture<?>> sent = new ArrayList<>();
    for (Mqtt5Publish message : messages) {
      sent.add(
          client
              .publish(message)
              .thenAccept(
                  result -> {
                    if (result.getError().isPresent()) {
                      throw new CompletionException(result.getError().get());
                    }
                  }));
    }
    return all(sent);
  }

  private Mqtt5Publish availability(boolean online) {
    return Mqtt5Publish.builder()
        .topic(settings.availabilityTopic())
        .payload((online ? "online" : "offline").getBytes(UTF_8))
        .qos(limits.qos())
        .retain(limits.retains())
        .build();
  }

  /** Completes with the cause when the connection has ended, or could not be made. */
  CompletableFuture<Throwable> ended() {
    return ended;
  }

  /** Disconnects, now or once a pending connection is made, and has the broker publish the will. */
  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // It fails only if the connection has gone already.
  public void close() {
    connecting.thenCompose(
        connected ->
            client
                .disconnectWith()
                .reasonCode(Mqtt5DisconnectReasonCode.DISCONNECT_WITH_WILL_MESSAGE)
                .send());
  }

  private static Mqtt5Subscription subscription(String topic) {
    // The flag of a retained command is kept, so that it is refused even when it arrives live.
    return Mqtt5Subscription.builder()
        .topicFilter(topic)
        .qos(MqttQos.AT_LEAST_ONCE)
        .noLocal(true)
        .retainAsPublished(true)
        .retainHandling(Mqtt5RetainHandling.DO_NOT_SEND)
        .build();
  }

  private static CompletableFuture<?> all(List<CompletableFuture<?>> futures) {
    return CompletableFuture.allOf(futures.toArray(CompletableFuture<?>[]::new));
  }
}
