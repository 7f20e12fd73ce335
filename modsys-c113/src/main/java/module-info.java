import org.jspecify.annotations.NullMarked;

/** The driver and register map of the C113. */
@NullMarked
@SuppressWarnings("module") // The name ends in digits because the model's does.
module io.github.modsys.c113 {
  requires transitive io.github.modsys;
  requires static org.jspecify;

  exports io.github.modsys.c113;

  provides io.github.modsys.spi.DriverProvider with
      io.github.modsys.c113.provider.C113Provider;
}
