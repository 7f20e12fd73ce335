/** The driver of the CE2AR00 metre counter. */
@NullMarked
package io.github.modsys.ce2ar00;

import org.jspecify.annotations.NullMarked;
