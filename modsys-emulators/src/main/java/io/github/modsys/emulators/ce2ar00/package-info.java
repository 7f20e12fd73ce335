/** The implementation of the emulated CE2AR00. Not exported. */
@NullMarked
package io.github.modsys.emulators.ce2ar00;

import org.jspecify.annotations.NullMarked;
