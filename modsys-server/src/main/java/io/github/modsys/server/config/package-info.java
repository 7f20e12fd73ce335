/**
 * Reads the plant file, and checks every setting. Nothing here opens a port. A wrong setting throws
 * an IllegalArgumentException.
 */
@NullMarked
package io.github.modsys.server.config;

import org.jspecify.annotations.NullMarked;
