/** Turns readings, findings and progress into text. */
@NullMarked
package io.github.modsys.cli.output;

import org.jspecify.annotations.NullMarked;
