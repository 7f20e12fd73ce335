/** The modsys command. Nothing here is for other programs to call. */
@NullMarked
package io.github.modsys.cli;

import org.jspecify.annotations.NullMarked;
