package io.github.modsys.emulators;

import io.github.modsys.emulators.spi.Timeline;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Anything that can be put on a {@link Bench}. A part is created on its own, and gets its time from
 * {@link Bench#add} or {@link Bench#line}. Until then it can be set up, but a method that needs
 * time throws an {@link IllegalStateException}.
 */
public abstract class Part {
  private final Timeline timeline = new OwnTimeline();
  private volatile @Nullable Timeline bench;
  private Runnable whenAttached = () -> {};

  /** Creates a part that is on no bench. */
  protected Part() {}

  /**
   * Returns the part's timeline. It is always the same object, so a constructor may keep it. Before
   * the part is on a bench its {@code run} and {@code call} work, while {@code now} and {@code at}
   * throw.
   */
  protected final Timeline timeline() {
    return timeline;
  }

  /** Tells whether the part is on a bench. */
  protected final boolean isAttached() {
    return bench != null;
  }

  /** Called once, with the bench's lock held, when the part has been put on a bench. */
  protected void attached() {}

  /** Starts something, such as a pulse train, once the part is on a bench. */
  final void whenAttached(Runnable action) {
    whenAttached = action;
  }

  final void checkFreeFor(Timeline target) {
    if (bench != null && bench != target) {
      throw new IllegalArgumentException(this + " is already on another bench");
    }
  }

  final void attachTo(Timeline target) {
    checkFreeFor(target);
    if (bench == null) {
      bench = target;
      attached();
      whenAttached.run();
    }
  }

  private final class OwnTimeline implements Timeline {
    @Override
    public long now() {
      return required().now();
    }

    @Override
    public Event at(long nanos, Runnable action) {
      return required().at(nanos, action);
    }

    @Override
    public void run(Runnable action) {
      Timeline target = bench;
      if (target == null) {
        action.run();
      } else {
        target.run(action);
      }
    }

    @Override
    public <T> T call(Supplier<T> action) {
      Timeline target = bench;
      return target == null ? action.get() : target.call(action);
    }

    @Override
    public boolean sharesBenchWith(Timeline other) {
      Timeline target = bench;
      return target != null && other.sharesBenchWith(target);
    }

    private Timeline required() {
      Timeline target = bench;
      if (target == null) {
        // The part's own toString may need the time, so only its class is named.
        throw new IllegalStateException(
            "this %s has no time yet: first put it on a bench, with bench.add(...) or bench.line(...)"
                .formatted(Part.this.getClass().getSimpleName()));
      }
      return target;
    }
  }
}
