import org.jspecify.annotations.NullMarked;

/** Emulated devices, virtual time, and a virtual line with faults. */
@NullMarked
module io.github.modsys.emulators {
  requires transitive io.github.modsys;
  requires com.sun.jna;
  requires static org.jspecify;
  requires static org.junit.jupiter.api;

  exports io.github.modsys.emulators;
  exports io.github.modsys.emulators.junit;
  exports io.github.modsys.emulators.spi;

  uses io.github.modsys.emulators.spi.EmulatorProvider;

  provides io.github.modsys.emulators.spi.EmulatorProvider with
      io.github.modsys.emulators.C113EmulatorProvider,
      io.github.modsys.emulators.Card24edEmulatorProvider,
      io.github.modsys.emulators.Ce2ar00EmulatorProvider,
      io.github.modsys.emulators.P211EmulatorProvider;
}
