import org.jspecify.annotations.NullMarked;

/** Lets j2mod talk to standard Modbus devices over a ModSys bus. */
@NullMarked
module io.github.modsys.j2mod {
  requires transitive io.github.modsys;
  requires transitive j2mod;
  requires org.slf4j; // For j2mod, which has no descriptor of its own to ask for it.
  requires static org.jspecify;

  exports io.github.modsys.j2mod;
}
