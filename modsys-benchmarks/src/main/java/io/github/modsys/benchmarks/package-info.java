/** Measurements, and the fault simulation. Not published. */
@NullMarked
package io.github.modsys.benchmarks;

import org.jspecify.annotations.NullMarked;
