/** Tests whether real devices behave as their drivers expect. */
@NullMarked
package io.github.modsys.check;

import org.jspecify.annotations.NullMarked;
