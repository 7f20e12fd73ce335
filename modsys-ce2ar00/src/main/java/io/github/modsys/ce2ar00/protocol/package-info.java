/** The CE2AR00's readings and commands, and the search for its format and mode. Not exported. */
@NullMarked
package io.github.modsys.ce2ar00.protocol;

import org.jspecify.annotations.NullMarked;
