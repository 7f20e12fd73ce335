/** The built-in links: a serial port, and the three kinds of Ethernet converter. Not exported. */
@NullMarked
package io.github.modsys.link;

import org.jspecify.annotations.NullMarked;
