import org.jspecify.annotations.NullMarked;

/** The modsys command. It is a program, and exports nothing. */
@NullMarked
module io.github.modsys.cli {
  requires com.sun.jna;
  requires info.picocli;
  requires io.github.modsys;
  requires io.github.modsys.c113;
  requires io.github.modsys.emulators;
  requires io.github.modsys.j2mod;
  requires io.github.modsys.p211;
  requires io.github.modsys.server;
  requires io.github.modsys.toml;
  requires java.logging;
  requires jdk.jshell;
  requires static org.jspecify;

  opens io.github.modsys.cli.command to
      info.picocli;
  opens io.github.modsys.cli.options to
      info.picocli;

  provides io.github.modsys.emulators.spi.EmulatorProvider with
      io.github.modsys.cli.emulation.DeclaredEmulatorProvider,
      io.github.modsys.cli.emulation.MapEmulatorProvider;

  uses io.github.modsys.spi.DriverProvider;
}
