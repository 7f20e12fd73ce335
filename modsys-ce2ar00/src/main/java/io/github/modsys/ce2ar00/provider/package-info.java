/** Makes the CE2AR00 metre counter known by its name. Not exported. */
@NullMarked
package io.github.modsys.ce2ar00.provider;

import org.jspecify.annotations.NullMarked;
