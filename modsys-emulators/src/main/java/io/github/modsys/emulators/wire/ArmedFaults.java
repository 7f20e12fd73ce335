package io.github.modsys.emulators.wire;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The injected faults of one line that can still happen. Used with the bench's lock held. */
final class ArmedFaults {
  private final Map<FaultKind, List<ArmedFault>> byKind = new EnumMap<>(FaultKind.class);
  private final TrafficLog log;
  private long injected;

  ArmedFaults(TrafficLog log) {
    this.log = log;
  }

  ArmedFault add(FaultRule rule) {
    ArmedFault fault = new ArmedFault(rule, injected++);
    byKind.computeIfAbsent(rule.kind(), kind -> new ArrayList<>()).add(fault);
    return fault;
  }

  void remove(ArmedFault fault) {
    List<ArmedFault> alike = byKind.get(fault.rule.kind());
    if (alike != null) {
      alike.remove(fault);
    }
  }

  void clear() {
    byKind.clear();
  }

  boolean hasAny(FaultKind kind) {
    return !byKind.getOrDefault(kind, List.of()).isEmpty();
  }

  /** Tells whether a fault of this kind is in force all the time, and so is not narrowed. */
  boolean holds(FaultKind kind) {
    return byKind.getOrDefault(kind, List.of()).stream().anyMatch(it -> !it.rule.isNarrowed());
  }

  /** Returns the first fault of this kind that happens now, if any, and counts it. */
  @Nullable ArmedFault strike(
      FaultKind kind, @Nullable WiredDevice sender, byte @Nullable [] request) {
    return strikeWithin(Long.MIN_VALUE, kind, sender, request);
  }

  /** Does as {@link #strike} does, among the faults whose time is longer than {@code elapsed}. */
  @Nullable ArmedFault strikeWithin(
      long elapsed, FaultKind kind, @Nullable WiredDevice sender, byte @Nullable [] request) {
    List<ArmedFault> alike = byKind.get(kind);
    for (int i = 0; alike != null && i < alike.size(); i++) {
      ArmedFault fault = alike.get(i);
      if (elapsed < fault.rule.least() && fault.happensNow(sender, request)) {
        count(fault);
        return fault;
      }
    }
    return null;
  }

  void count(ArmedFault fault) {
    if (fault.strike()) {
      remove(fault);
    }
    log.note(fault.rule.kind().label());
  }
}
