/** The process that a command runs in: its streams, signals, native code and exit status. */
@NullMarked
package io.github.modsys.cli.system;

import org.jspecify.annotations.NullMarked;
