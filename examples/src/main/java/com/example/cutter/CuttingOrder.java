package com.example.cutter;

import io.github.modsys.BadReplyException;
import io.github.modsys.NoReplyException;
import io.github.modsys.ResetResult;
import io.github.modsys.p211.DecimalP211;
import io.github.modsys.p211.P211Status;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Works through a list of lengths. The counter's relay 1 is wired to stop the feed and fire the
 * knife, so the length of a piece does not depend on this program's timing. The program only loads
 * the next length, and resets the counter, which starts the feed again.
 */
final class CuttingOrder {
  private final DecimalP211 counter;
  private final Queue<BigDecimal> lengths;
  private final Consumer<String> log;
  private final CompletableFuture<Void> done = new CompletableFuture<>();
  private boolean feeding;

  CuttingOrder(DecimalP211 counter, List<BigDecimal> lengths, Consumer<String> log) {
    this.counter = counter;
    this.lengths = new ArrayDeque<>(lengths);
    this.log = log;
  }

  /** Starts on a scheduler that is passed in, so that a test can hand over the bench's. */
  CompletableFuture<Void> start(ScheduledExecutorService scheduler) {
    Future<?> steps = scheduler.scheduleWithFixedDelay(this::step, 0, 100, TimeUnit.MILLISECONDS);
    return done.whenComplete((result, failure) -> steps.cancel(false));
  }

  private void step() {
    try {
      if (feeding) {
        checkForCut();
      } else if (lengths.isEmpty()) {
        done.complete(null);
      } else {
        feed(lengths.element());
      }
    } catch (NoReplyException | BadReplyException e) {
      // Neither has changed anything in the counter, so the next step can try the same again.
      log.accept("waiting: " + e.getMessage());
    } catch (RuntimeException e) {
      // A reset of unknown outcome ends here: repeating it could spoil a piece that is under way.
      done.completeExceptionally(e);
    }
  }

  private void feed(BigDecimal length) {
    counter.setPreset1(length);
    ResetResult<BigDecimal> reset = counter.reset();
    if (reset.before().signum() > 0 && reset.after().compareTo(reset.before()) >= 0) {
      throw new IllegalStateException("The count did not go down at a reset. Is key R disabled?");
    }
    feeding = true;
  }

  private void checkForCut() {
    P211Status<BigDecimal> status = counter.status();
    if (status.relay1()) {
      log.accept("cut " + status.count() + " m for " + lengths.remove() + " m");
      feeding = false;
    }
  }
}
