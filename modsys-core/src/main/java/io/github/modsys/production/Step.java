package io.github.modsys.production;

import io.github.modsys.Interval;

/**
 * The way from one trusted reading to a later one.
 *
 * @param sample what is kept of the later one
 */
record Step(Interval interval, Verdict verdict, Sample sample) {}
