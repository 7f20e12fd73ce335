package io.github.modsys.server.mqtt;

import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5ConnAckException;
import com.hivemq.client.mqtt.mqtt5.message.connect.connack.Mqtt5ConnAckRestrictions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The highest QoS and the largest packet that a broker accepts, and whether it retains messages.
 */
record BrokerLimits(MqttQos qos, boolean retains, int packetBytes) {
  static final BrokerLimits NONE = new BrokerLimits(MqttQos.AT_LEAST_ONCE, true, Integer.MAX_VALUE);

  /**
   * Returns lower limits to try after a refused connection. A broker states its limits only after
   * it has accepted our last will, which must already keep to them.
   */
  Optional<BrokerLimits> lessAfter(@Nullable Throwable failure) {
    if (!(failure instanceof Mqtt5ConnAckException refused)) {
      return Optional.empty();
    }
    BrokerLimits less =
        switch (refused.getMqttMessage().getReasonCode()) {
          case QOS_NOT_SUPPORTED -> new BrokerLimits(MqttQos.AT_MOST_ONCE, retains, packetBytes);
          case RETAIN_NOT_SUPPORTED -> new BrokerLimits(qos, false, packetBytes);
          default -> this;
        };
    return less.equals(this) ? Optional.empty() : Optional.of(less);
  }

  BrokerLimits and(Mqtt5ConnAckRestrictions stated) {
    return new BrokerLimits(
        stated.getMaximumQos() == MqttQos.AT_MOST_ONCE ? MqttQos.AT_MOST_ONCE : qos,
        retains && stated.isRetainAvailable(),
        stated.getMaximumPacketSize());
  }

  /** Returns what users lose by these limits, each as the end of a sentence about the broker. */
  List<String> losses() {
    List<String> losses = new ArrayList<>();
    if (qos == MqttQos.AT_MOST_ONCE) {
      losses.add("takes only QoS 0 (max_qos), so a message may be lost");
    }
    if (!retains) {
      losses.add(
          "keeps no retained messages (retain_available), so a new subscriber sees nothing before the next message");
    }
    return losses;
  }
}
