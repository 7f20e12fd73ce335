/**
 * A {@link io.github.modsys.server.Plant} names devices, and a {@link
 * io.github.modsys.server.PlantServer} polls and serves them.
 */
@NullMarked
package io.github.modsys.server;

import org.jspecify.annotations.NullMarked;
