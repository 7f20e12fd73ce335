/**
 * A model of machines and their counters, which shares no code with the library's counting or with
 * the emulators. It knows what was really made, and so can tell whether the bounds hold.
 */
@NullMarked
package io.github.modsys.benchmarks.plantlife;

import org.jspecify.annotations.NullMarked;
