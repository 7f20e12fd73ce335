/** Opening a bus, talking to the devices on it, and polling them. */
@NullMarked
package io.github.modsys;

import org.jspecify.annotations.NullMarked;
