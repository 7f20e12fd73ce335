/** ModSystems models that are declared in a file, and points that a file adds to a driver. */
@NullMarked
package io.github.modsys.toml.model;

import org.jspecify.annotations.NullMarked;
