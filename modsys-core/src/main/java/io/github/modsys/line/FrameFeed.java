package io.github.modsys.line;

import io.github.modsys.Frame;
import io.github.modsys.FrameListener;
import io.github.modsys.common.Bytes;
import io.github.modsys.common.Listeners;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Passes a bus's frames to its listeners, and its news to the log. Both run users' code, which may
 * block or end the JVM. So they can be held back while a key is pressed. Apart from the listeners
 * and the progress, only the thread that has the turn touches this.
 */
public final class FrameFeed {
  /** The constructor of a frame, which is not public. */
  public interface Maker {
    Frame make(Instant time, Frame.Direction direction, String device, Bytes bytes);
  }

  static final System.Logger LOG = System.getLogger("io.github.modsys.Bus");

  private final Listeners<FrameListener> listeners = new Listeners<>();
  private final Maker maker;
  private @Nullable List<Runnable> heldBack;
  private boolean muted;

  /** Counts each start and each end of users' code, so it is odd while that code runs. */
  private volatile long progress;

  public FrameFeed(Maker maker) {
    this.maker = maker;
  }

  public Listeners<FrameListener> listeners() {
    return listeners;
  }

  boolean wantsFrames() {
    return !listeners.isEmpty();
  }

  void show(Instant time, Frame.Direction direction, String device, Bytes bytes) {
    Frame frame = maker.make(time, direction, device, bytes);
    deliver(() -> listeners.tell(listener -> listener.onFrame(frame)));
  }

  void log(System.Logger.Level level, String message) {
    deliver(() -> LOG.log(level, message));
  }

  /** Keeps frames and log lines until {@link #deliverHeldBack}. */
  void holdBack() {
    heldBack = heldBack == null ? new ArrayList<>() : heldBack;
  }

  void deliverHeldBack() {
    List<Runnable> events = heldBack;
    if (events != null) {
      heldBack = null;
      events.forEach(this::deliver);
    }
  }

  /** Drops everything while the JVM exits, since a listener that blocked would keep it running. */
  void mute(boolean mute) {
    muted = mute;
  }

  long progress() {
    return progress;
  }

  /** Tells whether users' code is still in the call that it was in at {@link #progress}. */
  boolean isStuckAt(long earlier) {
    return earlier % 2 == 1 && progress == earlier;
  }

  private void deliver(Runnable event) {
    if (heldBack != null) {
      heldBack.add(event);
    } else if (!muted) {
      long before = progress;
      progress = before + 1;
      try {
        event.run();
      } finally {
        progress = before + 2;
      }
    }
  }
}
