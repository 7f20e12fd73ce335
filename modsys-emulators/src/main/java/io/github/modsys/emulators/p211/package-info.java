/** The implementation of the emulated P211. Not exported. */
@NullMarked
package io.github.modsys.emulators.p211;

import org.jspecify.annotations.NullMarked;
