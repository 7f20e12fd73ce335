import org.jspecify.annotations.NullMarked;

/** Serves a plant's devices to browsers, HTTP clients, Prometheus, MQTT and Modbus TCP. */
@NullMarked
@SuppressWarnings("module") // The command line is compiled after this module.
module io.github.modsys.server {
  requires transitive io.github.modsys;
  requires com.digitalpetri.modbus;
  requires com.digitalpetri.modbus.tcp;
  requires com.fasterxml.jackson.core;
  requires com.hivemq.client.mqtt;
  requires io.github.modsys.toml;
  requires io.netty.buffer;
  requires io.netty.codec;
  requires io.netty.common;
  requires io.netty.transport;
  requires java.sql;
  requires org.dhatim.fastexcel;
  requires org.eclipse.jetty.server;
  requires org.jctools.core; // The MQTT client needs it, and as an automatic module cannot say so.
  requires org.xerial.sqlitejdbc;
  requires static org.jspecify;

  exports io.github.modsys.server;
  exports io.github.modsys.server.commandline to
      io.github.modsys.cli;
}
