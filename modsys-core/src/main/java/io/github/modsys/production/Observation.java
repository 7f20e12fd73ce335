package io.github.modsys.production;

import io.github.modsys.Interval;

/** What a good reading shows of one counter, in the display's digits. */
record Observation(Interval taken, long count, long preset, boolean keyHeld) {}
