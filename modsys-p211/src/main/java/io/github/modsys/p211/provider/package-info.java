/** Makes the P211 known by its name. Not exported. */
@NullMarked
package io.github.modsys.p211.provider;

import org.jspecify.annotations.NullMarked;
