/** The driver and register map of the C113. */
@NullMarked
package io.github.modsys.c113;

import org.jspecify.annotations.NullMarked;
