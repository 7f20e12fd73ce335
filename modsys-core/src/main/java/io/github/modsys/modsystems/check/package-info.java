/** What the checks of the ModSystems models share. Exported only to their drivers. */
@NullMarked
package io.github.modsys.modsystems.check;

import org.jspecify.annotations.NullMarked;
