/** Signals, stored as formulas for their edges and never as lists of edges. Not exported. */
@NullMarked
package io.github.modsys.emulators.signal;

import org.jspecify.annotations.NullMarked;
