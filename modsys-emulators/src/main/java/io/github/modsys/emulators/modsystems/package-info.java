/** The device's side of the ModSystems protocol. Not exported. */
@NullMarked
package io.github.modsys.emulators.modsystems;

import org.jspecify.annotations.NullMarked;
