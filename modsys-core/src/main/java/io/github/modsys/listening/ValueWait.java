package io.github.modsys.listening;

import io.github.modsys.LineFormat;
import io.github.modsys.Link;
import io.github.modsys.NoReplyException;
import io.github.modsys.common.Instants;
import io.github.modsys.line.SharedLine;
import io.github.modsys.listening.LatestReplies.Entry;
import io.github.modsys.modsystems.codec.Codec;
import io.github.modsys.spi.Ranges;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Waits until the other master has read some values of one device. It uses no exchange twice.
 *
 * @param <K> the key of a value: the name of a point, or a register
 */
public final class ValueWait<K> {
  /**
   * A device, and how its driver understands an exchange.
   *
   * @param name such as p211@240
   * @param decoder returns the values that an answered exchange holds
   * @param describer puts an exchange's request into words
   */
  public record Source<K>(
      String name,
      int address,
      LineFormat format,
      Function<Overheard, Map<K, Object>> decoder,
      Function<Overheard, String> describer) {}

  /** A value, and the exchange that it came from. */
  public record Value(Object value, Overheard exchange) {}

  private static final Duration SHORTEST_WAIT = Duration.ofSeconds(5);
  private static final int MOST_LISTED = 12;

  private final SharedLine line;
  private final Source<K> source;
  private final Collection<K> wanted;
  private final boolean needsAll;
  private final Duration longestWait;

  /** The serial number of the newest exchange that has been used. */
  private long newestUsed;

  /** The values of the recent exchanges, by serial number. They are kept since decoding is slow. */
  private Map<Long, Map<K, Object>> decoded = Map.of();

  /** A new wait is timed from here. Just after joining a line, its replies may be dropped. */
  private long waitCountsFrom;

  private @Nullable Long deadline;

  /** The time of the first look. What had arrived by then is not used. */
  private @Nullable Long notBefore;

  /** With {@code needsAll} false, it takes those values that the other master asks for. */
  public ValueWait(SharedLine line, Source<K> source, Collection<K> wanted, boolean needsAll) {
    this.line = line;
    this.source = source;
    this.wanted = wanted;
    this.needsAll = needsAll;
    this.longestWait = Collections.max(List.of(SHORTEST_WAIT, line.settings().timeout()));
  }

  /** Returns values whose replies arrive after this call. */
  public Map<K, Value> await() {
    Map<K, Value> values = null;
    while (values == null) {
      values = attempt(notBefore != null);
    }
    return values;
  }

  /** Returns the values that have come since the last result, or null if it is too early. */
  public @Nullable Map<K, Value> poll() {
    return attempt(false);
  }

  /** Reads what has arrived, so that its time of arrival is known to a later poll. */
  public void keepUp() {
    look(false, listener -> true);
  }

  private @Nullable Map<K, Value> attempt(boolean paced) {
    Long pending = deadline;
    deadline = null; // A failure or a result ends this wait.
    List<Entry> entries = look(paced, this::recentEntries);
    long end = pending != null ? pending : waitCountsFrom + longestWait.toNanos();
    boolean overdue = line.link().nanoTime() - end >= 0;
    boolean hasNewExchange =
        !entries.isEmpty()
            && !decoded.containsKey(entries.get(entries.size() - 1).exchange().serial());
    Map<K, Value> values = hasNewExchange || overdue ? select(entries, overdue) : null;
    deadline = values == null ? end : null;
    return values;
  }

  private List<Entry> recentEntries(LineListener listener) {
    notBefore = Objects.requireNonNullElse(notBefore, listener.lookedAt());
    waitCountsFrom = Instants.later(listener.lookedAt(), listener.settledAt());
    List<Entry> recent = new ArrayList<>();
    for (Entry entry : listener.latest(source.address).entries()) {
      // An identity is kept however old it is, so that the driver can refuse another model.
      if (listener.lookedAt() - entry.exchange().until() <= longestWait.toNanos()
          || entry.exchange().last().function() == Codec.IDENTIFY) {
        recent.add(entry);
      }
    }
    return recent;
  }

  private @Nullable Map<K, Value> select(List<Entry> entries, boolean overdue) {
    Map<Long, Map<K, Object>> current = new HashMap<>();
    Map<K, Value> fresh = new HashMap<>();
    List<Entry> relevant = new ArrayList<>();
    for (Entry entry : entries) {
      Overheard exchange = entry.exchange();
      Map<K, Object> values = decoded.get(exchange.serial());
      values = values != null ? values : source.decoder.apply(exchange);
      current.put(exchange.serial(), values);
      if (!Collections.disjoint(values.keySet(), wanted)) {
        relevant.add(entry);
      }
      if (isFresh(exchange)) {
        values.forEach((key, value) -> fresh.put(key, new Value(value, exchange)));
      }
    }
    decoded = current;
    boolean hasAll = fresh.keySet().containsAll(wanted);
    boolean hasEnough = hasAll || (!needsAll && !Collections.disjoint(fresh.keySet(), wanted));
    if (overdue && !hasEnough) {
      throw notHeard(entries, fresh.keySet());
    }
    PollingCycle cycle = new PollingCycle(relevant);
    boolean cycleIsFresh = cycle.isKnown() && cycle.exchanges().stream().allMatch(this::isFresh);
    if (overdue || (hasEnough && (hasAll || cycleIsFresh) && !cycle.isUnderWay())) {
      newestUsed = current.keySet().stream().reduce(newestUsed, Math::max);
      return fresh;
    }
    return null;
  }

  private boolean isFresh(Overheard exchange) {
    return exchange.serial() > newestUsed
        && exchange.last().notBefore() - Objects.requireNonNull(notBefore) >= 0;
  }

  private NoReplyException notHeard(List<Entry> entries, Set<K> fresh) {
    String missing =
        needsAll
            ? listed(wanted.stream().filter(key -> !fresh.contains(key)).toList())
            : "any point";
    String message =
        "%s on %s: the other master was not heard to read %s within %s."
            .formatted(source.name, line.link().name(), missing, Ranges.text(longestWait));
    Set<String> heard = new LinkedHashSet<>();
    entries.stream()
        .filter(entry -> entry.exchange().serial() > newestUsed || needsAll)
        .forEach(entry -> heard.add(source.describer.apply(entry.exchange())));
    if (!heard.isEmpty()) {
      return new NoReplyException(message + " Heard: " + listed(heard) + ".");
    }
    LineFormat listening = Objects.requireNonNull(line.listeningFormat());
    boolean formatIsOurs = line.link().carries() == Link.Carries.BYTES_AND_FORMAT;
    return new NoReplyException(
        message
            + (formatIsOurs && !listening.equals(source.format)
                ? " The bus listens at %s only, and this device speaks %s: it needs a second adapter."
                    .formatted(listening, source.format)
                : " No reply of this device could be used. A slower master needs a longer timeout.")
            + " `modsys listen` shows what is on the line.");
  }

  private <T> T look(boolean paced, Function<LineListener, T> work) {
    LineFormat format = line.listenAt(source.format);
    return LineListener.look(line, format, "listen for " + source.name, paced, work);
  }

  private static String listed(Collection<?> items) {
    return items.stream()
        .limit(MOST_LISTED)
        .map(String::valueOf)
        .collect(Collectors.joining("; ", "", items.size() > MOST_LISTED ? "; and more" : ""));
  }
}
