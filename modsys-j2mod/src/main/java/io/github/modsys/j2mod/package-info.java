/** j2mod's master API on a ModSys bus: start at {@link io.github.modsys.j2mod.BusMaster}. */
@NullMarked
package io.github.modsys.j2mod;

import org.jspecify.annotations.NullMarked;
