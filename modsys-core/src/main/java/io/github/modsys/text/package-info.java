/** Checks the numbers that users give, and words the errors. Exported only to ModSys modules. */
@NullMarked
package io.github.modsys.text;

import org.jspecify.annotations.NullMarked;
