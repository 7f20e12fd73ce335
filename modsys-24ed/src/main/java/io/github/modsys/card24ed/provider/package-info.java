/** Makes the 24ED input card known by its name. Not exported. */
@NullMarked
package io.github.modsys.card24ed.provider;

import org.jspecify.annotations.NullMarked;
