/** Writes the tables of a plant file, for {@code scan --as-plant} and {@code check --add-to}. */
@NullMarked
package io.github.modsys.cli.draft;

import org.jspecify.annotations.NullMarked;
