/** The emulators that need two modules which do not know each other, and the demo's plant. */
@NullMarked
package io.github.modsys.cli.emulation;

import org.jspecify.annotations.NullMarked;
