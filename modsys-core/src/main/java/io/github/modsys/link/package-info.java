/** The built-in links: a serial port and a serial server. Not exported. */
@NullMarked
package io.github.modsys.link;

import org.jspecify.annotations.NullMarked;
