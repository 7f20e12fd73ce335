/** The implementation of the emulated C113. Not exported. */
@NullMarked
package io.github.modsys.emulators.c113;

import org.jspecify.annotations.NullMarked;
