package io.github.modsys.emulators;

import io.github.modsys.emulators.Transcript.Entry;
import io.github.modsys.emulators.Transcript.Kind;
import io.github.modsys.emulators.time.EventQueue;
import io.github.modsys.emulators.wire.TrafficLog;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

/** Records the latest entries of a line's transcript. Used with the bench's lock held. */
final class TranscriptRecorder implements TrafficLog {
  private static final int CAPACITY = 1_000;
  private static final byte[] NO_BYTES = {};

  private final EventQueue time;
  private final ArrayDeque<Entry> entries = new ArrayDeque<>();
  private final List<Consumer<Entry>> listeners = new ArrayList<>();
  private long forgotten;

  TranscriptRecorder(EventQueue time) {
    this.time = time;
  }

  void listen(Consumer<Entry> listener) {
    listeners.add(listener);
  }

  @Override
  public void request(long start, long end, byte[] bytes) {
    add(new Entry(Kind.REQUEST, start, end, "master", bytes));
  }

  @Override
  public void otherMastersRequest(long start, long end, byte[] bytes) {
    add(new Entry(Kind.REQUEST, start, end, Transcript.OTHER_MASTER, bytes));
  }

  @Override
  public void reply(long start, long end, String sender, byte[] bytes) {
    add(new Entry(Kind.REPLY, start, end, sender, bytes));
  }

  @Override
  public void note(String words) {
    add(new Entry(Kind.NOTE, time.now(), time.now(), words, NO_BYTES));
  }

  private void add(Entry entry) {
    if (entries.size() == CAPACITY) {
      entries.remove();
      forgotten++;
    }
    entries.add(entry);
    for (Consumer<Entry> listener : listeners) {
      // The listener may throw or inject a fault, so it runs after the line has finished this step.
      time.at(time.now(), () -> listener.accept(entry));
    }
  }

  void clear() {
    entries.clear();
    forgotten = 0;
  }

  Transcript transcript() {
    return new Transcript(
        entries.stream().sorted(Comparator.comparing(Entry::start)).toList(), forgotten);
  }
}
