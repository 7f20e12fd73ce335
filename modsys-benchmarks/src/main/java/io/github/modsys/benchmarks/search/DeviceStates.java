package io.github.modsys.benchmarks.search;

import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Emulator;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.spi.Crc16;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The states of the real emulator. Each step is played on it once, and then remembered. */
final class DeviceStates<E extends Emulator> {
  /** Longer than any request and its reply, and than a key needs to act. */
  private static final Duration EXCHANGE = Duration.ofMillis(200);

  /**
   * What the search knows of an emulator.
   *
   * @param held for each value, all that it has been since the call began
   * @param changes for each call, how often its change has happened since the call began
   * @param keyHeldAtStart whether the call began with a key held
   */
  record Facts(List<Set<Long>> held, List<Long> changes, boolean keyHeldAtStart, boolean keyHeld) {}

  record Answer(State state, Frame reply) {}

  static final class State {
    final Facts facts;

    /** The requests that lead here. An empty one stands for the start of a call. */
    private final List<Optional<Frame>> way;

    private final Map<Frame, Answer> answers = new HashMap<>();
    private @Nullable State atNextCall;

    private State(Facts facts, List<Optional<Frame>> way) {
      this.facts = facts;
      this.way = way;
    }
  }

  private final Subject<E, ?> subject;
  private final Map<Facts, State> states = new HashMap<>();

  DeviceStates(Subject<E, ?> subject) {
    this.subject = subject;
  }

  State first() {
    return play(List.of(), Optional.empty()).state;
  }

  /** Gives every value its usual starting point. */
  State beginCall(State from) {
    if (from.atNextCall == null) {
      from.atNextCall = play(from.way, Optional.empty()).state;
    }
    return from.atNextCall;
  }

  Answer answer(State from, Frame request) {
    return from.answers.computeIfAbsent(request, unused -> play(from.way, Optional.of(request)));
  }

  private Answer play(List<Optional<Frame>> before, Optional<Frame> last) {
    List<Optional<Frame>> way = new ArrayList<>(before);
    way.add(last);
    E device = subject.emulator.get();
    List<Set<Long>> held = new ArrayList<>();
    List<Long> changesAtStart = List.of();
    boolean keyHeldAtStart = false;
    Frame reply = new Frame("");
    try (Bench bench = new Bench()) {
      VirtualLine line = bench.line(device);
      line.open();
      for (Optional<Frame> request : way) {
        if (request.isPresent()) {
          line.write(Crc16.append(request.get().bytes()));
          bench.advance(EXCHANGE);
          byte[] heard = new byte[256];
          reply = Frame.of(heard, 0, line.read(heard, line.nanoTime()) - 2);
        } else {
          held.clear();
          for (Subject.Value<E> value : subject.values) {
            held.add(new TreeSet<>());
            value.set().accept(device, 1_000 * held.size());
          }
          changesAtStart = changes(device);
          keyHeldAtStart = subject.holdsKey.test(device);
        }
        for (int i = 0; i < held.size(); i++) {
          held.get(i).add(subject.values.get(i).get().applyAsLong(device));
        }
      }
      List<Long> changes = new ArrayList<>(changes(device));
      for (int i = 0; i < changes.size(); i++) {
        changes.set(i, changes.get(i) - changesAtStart.get(i));
      }
      Facts facts = new Facts(held, changes, keyHeldAtStart, subject.holdsKey.test(device));
      return new Answer(states.computeIfAbsent(facts, unused -> new State(facts, way)), reply);
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  private List<Long> changes(E device) {
    return subject.calls.stream().map(call -> call.changes().applyAsLong(device)).toList();
  }
}
