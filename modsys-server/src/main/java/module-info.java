import org.jspecify.annotations.NullMarked;

/** Serves a plant's devices to browsers, HTTP clients, Prometheus and an MQTT broker. */
@NullMarked
module io.github.modsys.server {
  requires transitive io.github.modsys;
  requires com.fasterxml.jackson.core;
  requires com.hivemq.client.mqtt;
  requires org.eclipse.jetty.server;
  requires org.jctools.core; // The MQTT client needs it, and as an automatic module cannot say so.
  requires org.tomlj;
  requires static org.jspecify;

  exports io.github.modsys.server;
}
