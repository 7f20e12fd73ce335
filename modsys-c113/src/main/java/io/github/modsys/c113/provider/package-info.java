/** Makes the C113 known by its name. Not exported. */
@NullMarked
package io.github.modsys.c113.provider;

import org.jspecify.annotations.NullMarked;
