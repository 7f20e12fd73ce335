package io.github.modsys.server.history;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A run as the history keeps it.
 *
 * @param end null while it lasts
 * @param preset in the display's digits; null without a cycle
 */
record RunRecord(Instant start, @Nullable Instant end, @Nullable Long preset, Figures made) {}
