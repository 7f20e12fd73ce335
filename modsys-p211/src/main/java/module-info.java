import org.jspecify.annotations.NullMarked;

/** The driver and register map of the P211. */
@NullMarked
@SuppressWarnings("module") // The name ends in digits because the model's does.
module io.github.modsys.p211 {
  requires transitive io.github.modsys;
  requires static org.jspecify;

  exports io.github.modsys.p211;

  provides io.github.modsys.spi.DriverProvider with
      io.github.modsys.p211.provider.P211Provider;
}
