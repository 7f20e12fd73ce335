package io.github.modsys.ce2ar00;

import org.jspecify.annotations.Nullable;

/** A reading's digits, two instants between which they held, and the last load sent before. */
record Sample(int digits, long notBefore, long notAfter, PortState.@Nullable Load load) {}
