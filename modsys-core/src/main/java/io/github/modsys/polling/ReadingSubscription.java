package io.github.modsys.polling;

import io.github.modsys.Device;
import io.github.modsys.PollListener;
import io.github.modsys.Reading;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.Flow;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Hands readings to one subscriber as it asks for them, keeping only the latest of each device. */
public final class ReadingSubscription implements Flow.Subscription, PollListener {
  public static final Executor DAEMONS =
      Executors.newCachedThreadPool(
          work -> {
            Thread thread = new Thread(work, "modsys-readings");
            thread.setDaemon(true);
            return thread;
          });

  private static final System.Logger LOG = System.getLogger("io.github.modsys.Poller");

  /** Equal views of one device may be polled for different points, so the very object counts. */
  private record View(Device device) {
    @Override
    @SuppressWarnings("ReferenceEquality")
    public boolean equals(@Nullable Object other) {
      return other instanceof View that && device == that.device;
    }

    @Override
    public int hashCode() {
      return System.identityHashCode(device);
    }
  }

  private final Flow.Subscriber<? super Reading> subscriber;
  private final Executor executor;
  private final Consumer<ReadingSubscription> forget;
  private final Map<View, Reading> waiting = new LinkedHashMap<>();

  private long demand;
  private boolean delivering = true; // Until onSubscribe has returned.
  private boolean ended;
  private @Nullable Runnable lastSignal;

  public ReadingSubscription(
      Flow.Subscriber<? super Reading> subscriber,
      Executor executor,
      Consumer<ReadingSubscription> forget) {
    this.subscriber = Objects.requireNonNull(subscriber, "subscriber");
    this.executor = executor;
    this.forget = forget;
  }

  public void start(boolean alreadyOver) {
    signal(() -> subscriber.onSubscribe(this));
    change(
        () -> {
          delivering = false;
          lastSignal = alreadyOver ? subscriber::onComplete : lastSignal;
        });
  }

  public void complete() {
    change(() -> lastSignal = subscriber::onComplete);
  }

  @Override
  public void onReading(Reading reading) {
    change(() -> waiting.put(new View(reading.device()), reading));
  }

  @Override
  public void request(long count) {
    change(
        () -> {
          if (count > 0) {
            demand = demand + count < 0 ? Long.MAX_VALUE : demand + count;
          } else {
            waiting.clear();
            lastSignal =
                () ->
                    subscriber.onError(new IllegalArgumentException("request at least 1 reading"));
          }
        });
  }

  @Override
  public void cancel() {
    synchronized (this) {
      ended = true;
      waiting.clear();
    }
    forget.accept(this);
  }

  private void change(Runnable change) {
    synchronized (this) {
      if (ended) {
        return;
      }
      change.run();
      if (delivering || (!canDeliver() && lastSignal == null)) {
        return;
      }
      delivering = true;
    }
    try {
      executor.execute(this::deliver);
    } catch (RuntimeException e) {
      cancel();
      signal(() -> subscriber.onError(e));
    }
  }

  private boolean canDeliver() {
    return demand > 0 && !waiting.isEmpty();
  }

  private void deliver() {
    for (Runnable next = take(); next != null; next = take()) {
      signal(next);
    }
  }

  private synchronized @Nullable Runnable take() {
    if (canDeliver()) {
      Iterator<Reading> oldest = waiting.values().iterator();
      Reading reading = oldest.next();
      oldest.remove();
      demand--;
      return () -> subscriber.onNext(reading);
    }
    Runnable last = lastSignal;
    if (ended || last == null) {
      delivering = false;
      return null;
    }
    return () -> {
      cancel();
      last.run();
    };
  }

  private void signal(Runnable signal) {
    try {
      signal.run();
    } catch (Throwable e) {
      cancel();
      LOG.log(System.Logger.Level.WARNING, "A subscriber threw, and was unsubscribed", e);
    }
  }
}
