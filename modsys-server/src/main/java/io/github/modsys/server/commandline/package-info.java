/** The entry points for the modsys command, which uses nothing else that the server hides. */
@NullMarked
package io.github.modsys.server.commandline;

import org.jspecify.annotations.NullMarked;
