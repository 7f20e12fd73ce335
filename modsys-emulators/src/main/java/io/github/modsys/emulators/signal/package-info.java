/** How signals are held: as formulas for their edges, never as lists of them. Not exported. */
@NullMarked
package io.github.modsys.emulators.signal;

import org.jspecify.annotations.NullMarked;
