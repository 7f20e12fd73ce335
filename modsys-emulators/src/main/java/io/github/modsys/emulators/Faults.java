package io.github.modsys.emulators;

import io.github.modsys.emulators.Fault.Kind;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The faults that lie in wait on one line. Used with the bench's lock held. */
final class Faults {
  private final Map<Kind, List<Injection>> waiting = new EnumMap<>(Kind.class);
  private final Recorder recorder;
  private long injected;

  Faults(Recorder recorder) {
    this.recorder = recorder;
  }

  Injection add(Fault fault, Consumer<Injection> healer) {
    Injection injection = new Injection(fault, injected++, healer);
    waiting.computeIfAbsent(fault.effect.kind(), kind -> new ArrayList<>()).add(injection);
    return injection;
  }

  void remove(Injection injection) {
    List<Injection> alike = waiting.get(injection.fault.effect.kind());
    if (alike != null) {
      alike.remove(injection);
    }
  }

  void clear() {
    waiting.clear();
  }

  boolean awaits(Kind kind) {
    return !waiting.getOrDefault(kind, List.of()).isEmpty();
  }

  /** Tells whether a fault of this kind holds all the time. */
  boolean holds(Kind kind) {
    return waiting.getOrDefault(kind, List.of()).stream().anyMatch(it -> !it.fault.isNarrowed());
  }

  /** Gives the faults of a kind their chance, and returns the one that strikes. */
  @Nullable Injection strike(Kind kind, @Nullable Emulator sender, byte @Nullable [] request) {
    return strikeWithin(Long.MIN_VALUE, kind, sender, request);
  }

  /** Does as {@link #strike} does, among the faults whose time is longer than {@code elapsed}. */
  @Nullable Injection strikeWithin(
      long elapsed, Kind kind, @Nullable Emulator sender, byte @Nullable [] request) {
    List<Injection> alike = waiting.get(kind);
    for (int i = 0; alike != null && i < alike.size(); i++) {
      Injection injection = alike.get(i);
      if (elapsed < injection.fault.effect.least() && injection.takesChance(sender, request)) {
        count(injection);
        return injection;
      }
    }
    return null;
  }

  void count(Injection injection) {
    if (injection.strike()) {
      remove(injection);
    }
    recorder.note(injection.fault.effect.kind().label);
  }
}
