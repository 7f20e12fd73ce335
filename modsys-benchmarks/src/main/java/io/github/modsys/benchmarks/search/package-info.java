/** The exhaustive search: every sequence of outcomes of a few requests, on the real drivers. */
@NullMarked
package io.github.modsys.benchmarks.search;

import org.jspecify.annotations.NullMarked;
