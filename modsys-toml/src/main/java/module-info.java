import org.jspecify.annotations.NullMarked;

/**
 * Reads the TOML files that users write, and provides the ModSystems models that are declared in
 * one, such as {@code modsystems@9,map=c101.toml}. It has no API of its own.
 */
@NullMarked
@SuppressWarnings("module") // Its users are compiled after it.
module io.github.modsys.toml {
  requires com.fasterxml.jackson.core;
  requires com.fasterxml.jackson.databind;
  requires com.fasterxml.jackson.dataformat.toml;
  requires io.github.modsys;
  requires org.apache.commons.io;
  requires static org.jspecify;

  exports io.github.modsys.toml to
      io.github.modsys.j2mod,
      io.github.modsys.server;
  exports io.github.modsys.toml.model to
      io.github.modsys.cli;

  provides io.github.modsys.spi.DriverProvider with
      io.github.modsys.toml.model.DeclaredModelProvider;
}
