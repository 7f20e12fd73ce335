/** Runs JShell for {@code modsys shell}, at a prompt or on a script. */
@NullMarked
package io.github.modsys.cli.shell;

import org.jspecify.annotations.NullMarked;
