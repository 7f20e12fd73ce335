/**
 * A running plant: polling, the state of each device, and the queue through which every command
 * goes.
 */
@NullMarked
package io.github.modsys.server.plant;

import org.jspecify.annotations.NullMarked;
