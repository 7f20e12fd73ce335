import org.jspecify.annotations.NullMarked;

/** The bus, its links, the ModSystems protocol, typed registers and polling. */
@NullMarked
@SuppressWarnings("module") // The modules named below are built after this one.
module io.github.modsys {
  requires com.fazecast.jSerialComm;
  requires static org.jspecify;

  exports io.github.modsys;
  exports io.github.modsys.check;
  exports io.github.modsys.production;
  exports io.github.modsys.spi;
  exports io.github.modsys.drivers to
      io.github.modsys.c113,
      io.github.modsys.card24ed,
      io.github.modsys.ce2ar00,
      io.github.modsys.j2mod,
      io.github.modsys.p211,
      io.github.modsys.toml;
  exports io.github.modsys.exchange to
      io.github.modsys.card24ed,
      io.github.modsys.ce2ar00,
      io.github.modsys.j2mod;
  exports io.github.modsys.modsystems.check to
      io.github.modsys.c113,
      io.github.modsys.p211,
      io.github.modsys.toml;
  exports io.github.modsys.rtu to
      io.github.modsys.j2mod;

  uses io.github.modsys.spi.DriverProvider;
}
