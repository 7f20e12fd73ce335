/** Measures out cloth with a P211. */
module com.example.cutter {
  requires io.github.modsys.p211;
}
