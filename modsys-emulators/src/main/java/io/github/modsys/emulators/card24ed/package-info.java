/** The implementation of the emulated 24ED. Not exported. */
@NullMarked
package io.github.modsys.emulators.card24ed;

import org.jspecify.annotations.NullMarked;
