/** Finds the installed drivers, and reads their options. Exported only to our own drivers. */
@NullMarked
package io.github.modsys.drivers;

import org.jspecify.annotations.NullMarked;
