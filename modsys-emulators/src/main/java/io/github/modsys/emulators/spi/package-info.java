/** For authors of emulators, and for programs that create emulators from text. */
@NullMarked
package io.github.modsys.emulators.spi;

import org.jspecify.annotations.NullMarked;
