/**
 * One class for each command, and the table of them. A command checks its arguments, calls the
 * library and prints the result.
 */
@NullMarked
package io.github.modsys.cli.command;

import org.jspecify.annotations.NullMarked;
