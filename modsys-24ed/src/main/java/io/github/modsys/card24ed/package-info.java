/** The driver of the 24ED input card. */
@NullMarked
package io.github.modsys.card24ed;

import org.jspecify.annotations.NullMarked;
