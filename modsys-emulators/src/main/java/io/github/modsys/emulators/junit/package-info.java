/** The JUnit 5 extension. Only this package needs JUnit. */
@NullMarked
package io.github.modsys.emulators.junit;

import org.jspecify.annotations.NullMarked;
