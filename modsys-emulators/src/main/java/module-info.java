import org.jspecify.annotations.NullMarked;

/** Emulated devices, virtual time, and a virtual line with faults. */
@NullMarked
module io.github.modsys.emulators {
  requires transitive io.github.modsys;
  requires com.sun.jna;
  requires static org.jspecify;

  exports io.github.modsys.emulators;
  exports io.github.modsys.emulators.spi;

  uses io.github.modsys.emulators.spi.EmulatorProvider;
}
