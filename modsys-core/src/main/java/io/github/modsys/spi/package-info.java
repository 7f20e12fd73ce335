/** For authors of drivers and emulators. Applications do not need this package. */
@NullMarked
package io.github.modsys.spi;

import org.jspecify.annotations.NullMarked;
