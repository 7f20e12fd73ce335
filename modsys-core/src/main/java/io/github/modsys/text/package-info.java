/** Numbers as people type them. Not exported. */
@NullMarked
package io.github.modsys.text;

import org.jspecify.annotations.NullMarked;
