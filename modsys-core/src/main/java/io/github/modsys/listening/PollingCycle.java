package io.github.modsys.listening;

import io.github.modsys.listening.LatestReplies.Entry;
import java.util.List;

/**
 * The other master's latest cycle: the longest run of recent exchanges in which no request is
 * repeated. A reading holds the values of one cycle.
 */
final class PollingCycle {
  private final List<Overheard> exchanges;
  private final long length;
  private final boolean known;

  /** Takes the latest exchange of each request, oldest first. */
  PollingCycle(List<Entry> entries) {
    long startSerial = 0;
    long repeatedAfter = 0;
    for (Entry entry : entries) {
      Overheard before = entry.before();
      if (before != null && before.serial() > startSerial) {
        startSerial = before.serial();
        repeatedAfter = entry.exchange().until() - before.until();
      }
    }
    long start = startSerial;
    exchanges =
        entries.stream().map(Entry::exchange).filter(each -> each.serial() > start).toList();
    length = repeatedAfter;
    known = start > 0;
  }

  /** Tells whether any request has been repeated yet. */
  boolean isKnown() {
    return known;
  }

  List<Overheard> exchanges() {
    return exchanges;
  }

  /**
   * Tells whether the master's long pause lies between these exchanges, and not after them. The
   * master is then about to repeat the older ones, so waiting gives values that are closer in time.
   */
  boolean isUnderWay() {
    long longestPause = 0;
    long nextPause = length;
    for (int i = 1; i < exchanges.size(); i++) {
      long pause = exchanges.get(i).until() - exchanges.get(i - 1).until();
      longestPause = Math.max(longestPause, pause);
      nextPause -= pause;
    }
    return known && longestPause > 2 * nextPause;
  }
}
