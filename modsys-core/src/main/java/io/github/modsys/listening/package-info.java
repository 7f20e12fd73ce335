/** Listening on a line that has another master: finds its frames, and pairs them. */
@NullMarked
package io.github.modsys.listening;

import org.jspecify.annotations.NullMarked;
