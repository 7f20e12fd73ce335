/** Emulated devices, and the bench that gives them time and a line. Start with {@link Bench}. */
@NullMarked
package io.github.modsys.emulators;

import org.jspecify.annotations.NullMarked;
