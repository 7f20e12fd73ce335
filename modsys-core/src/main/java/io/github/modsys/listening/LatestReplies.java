package io.github.modsys.listening;

import io.github.modsys.common.Bytes;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** For one device, the latest accepted reply to each distinct request. */
final class LatestReplies {
  /**
   * The latest exchange of one request.
   *
   * @param before the previous exchange of the same request, if there was one
   */
  record Entry(Overheard exchange, @Nullable Overheard before) {}

  private static final int MOST_REQUESTS = 128;

  private final Map<Bytes, Entry> byRequest = new LinkedHashMap<>();

  void add(Overheard exchange) {
    Entry before = byRequest.remove(exchange.request());
    byRequest.put(exchange.request(), new Entry(exchange, before == null ? null : before.exchange));
    if (byRequest.size() > MOST_REQUESTS) {
      byRequest.remove(byRequest.keySet().iterator().next());
    }
  }

  @Nullable Bytes replyTo(Bytes request) {
    Entry entry = byRequest.get(request);
    return entry == null ? null : entry.exchange.reply();
  }

  /** Returns all entries, oldest first. */
  Collection<Entry> entries() {
    return byRequest.values();
  }
}
