/** Small types that every layer uses, and that depend on no layer. Not exported. */
@NullMarked
package io.github.modsys.common;

import org.jspecify.annotations.NullMarked;
