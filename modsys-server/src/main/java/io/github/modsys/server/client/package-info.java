/** Lets the command line read and write devices through a running server. */
@NullMarked
package io.github.modsys.server.client;

import org.jspecify.annotations.NullMarked;
