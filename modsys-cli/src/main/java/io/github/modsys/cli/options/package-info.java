/** The options that several commands share, and the ports and devices that they name. */
@NullMarked
package io.github.modsys.cli.options;

import org.jspecify.annotations.NullMarked;
