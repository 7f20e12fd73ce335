/** The driver and register map of the P211. */
@NullMarked
package io.github.modsys.p211;

import org.jspecify.annotations.NullMarked;
