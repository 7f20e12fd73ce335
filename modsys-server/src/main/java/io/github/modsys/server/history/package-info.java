/**
 * A plant's history in SQLite, and the reports from it.
 *
 * <p>A reading goes through {@code DeviceHistory} to each {@code CounterHistory}, whose production
 * tells what was made. The {@code Timeline} gives that a time which a wrong clock cannot spoil, and
 * the {@code Ledger} books it into periods. {@code History} gathers what the ledgers have, and its
 * {@code HistoryWriter} writes that to the {@code Tables}. A {@code Report} reads the file by
 * itself.
 */
@NullMarked
package io.github.modsys.server.history;

import org.jspecify.annotations.NullMarked;
