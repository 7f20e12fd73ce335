/** Finds another master's frames on a line, and pairs its requests with their replies. */
@NullMarked
package io.github.modsys.listening;

import org.jspecify.annotations.NullMarked;
