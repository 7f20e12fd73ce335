package com.example.cutter;

import com.example.cutter.Journal.Stage;
import io.github.modsys.BadReplyException;
import io.github.modsys.DeviceRefusedException;
import io.github.modsys.NoReplyException;
import io.github.modsys.OutcomeUnknownException;
import io.github.modsys.PortException;
import io.github.modsys.p211.DecimalP211;
import io.github.modsys.p211.P211Snapshot;
import io.github.modsys.p211.P211Status;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Cuts the pieces of an order, with a P211 that has {@code Func=3}.
 *
 * <p>Relay 2 runs the feed, and is on while the count is at most preset 2. Relay 1 works the knife,
 * and is on once the count has reached preset 1. So one write of the presets starts a piece, and
 * the counter ends it with no help from this program. Key R is pressed only while preset 2 is far
 * below zero, which bars the feed.
 *
 * <p>Each step reads the counter and the journal, and decides from them what to do. So a failed
 * call needs no repair, and neither does a restart of the program.
 *
 * <p>A counter is no safety device. The machine needs a limit and an emergency stop of its own.
 */
final class Cutter {
  /** How far the cloth runs on after the motor stops. Measure it on your machine. */
  private static final BigDecimal COAST = new BigDecimal("0.03");

  /** How far a wheel that stands still may tremble. */
  private static final BigDecimal TREMBLE = new BigDecimal("0.02");

  /** About 3 s. It must be longer than your feed takes to start, also after a cut. */
  private static final int MOST_STEPS_WITHOUT_PROGRESS = 10;

  private static final BigDecimal ONE_DIGIT = new BigDecimal("0.01");
  private static final BigDecimal FEED_BARRED = new BigDecimal("-999.99");

  private final DecimalP211 counter;
  private final Order order;
  private final Journal journal;
  private final Consumer<String> log;
  private final CompletableFuture<Void> done = new CompletableFuture<>();

  /** The count at the step before, or null at the first step. */
  private BigDecimal lastCount;

  /** For how many steps in a row the feed was on and the count did not rise. */
  private int stepsWithoutProgress;

  private boolean lineIsDown;

  Cutter(DecimalP211 counter, Order order, Journal journal, Consumer<String> log) {
    this.counter = counter;
    this.order = order;
    this.journal = journal;
    this.log = log;
  }

  /** Starts on a scheduler that is passed in, so that a test can give the bench's. */
  CompletableFuture<Void> start(ScheduledExecutorService scheduler) {
    Future<?> steps =
        scheduler.scheduleWithFixedDelay(this::tryStep, 0, 200, TimeUnit.MILLISECONDS);
    done.whenComplete((result, failure) -> steps.cancel(false));
    return done;
  }

  private void tryStep() {
    try {
      step();
      lineIsDown = false;
    } catch (PortException
        | NoReplyException
        | BadReplyException
        | DeviceRefusedException
        | OutcomeUnknownException e) {
      // The next step sees in the counter whether a write or a reset has happened. To end here
      // could leave the feed running, as when an operator's edit has replaced a preset.
      if (!lineIsDown) {
        log.accept("waiting: " + e.getMessage());
      }
      lineIsDown = true;
    } catch (IOException | RuntimeException e) {
      done.completeExceptionally(e);
    }
  }

  private void step() throws IOException {
    P211Snapshot<BigDecimal> now = counter.snapshot();
    BigDecimal count = now.status().count();
    BigDecimal moved = lastCount == null ? null : count.subtract(lastCount);
    lastCount = count;
    boolean hasRisen = moved != null && moved.signum() > 0;
    stepsWithoutProgress = now.status().relay2() && !hasRisen ? stepsWithoutProgress + 1 : 0;
    if (journal.stage() == Stage.BEGUN && wasDisturbed(now, moved)) {
      journal.bookSpoiled(); // First, so that neither a failed call nor a restart forgets it.
    }
    if (journal.stage() == Stage.SPOILED) {
      counter.setPreset2(FEED_BARRED);
      journal.bookStopped();
      throw new IllegalStateException(
          "Someone changed the count or a preset during a piece, or the count did not rise while"
              + " the feed ran. Cut that piece off by hand, press key R, and start the program"
              + " again.");
    }
    boolean mustBar = journal.stage() == Stage.WAITING && !isBarred(now);
    if (!mustBar && (moved == null || moved.signum() != 0)) {
      return; // The cloth may be moving. A reset would lose pulses, and the length is not final.
    }
    checkComparisonMode(now);
    if (mustBar) {
      counter.setPreset2(FEED_BARRED); // Also while the cloth moves: a reset may have started it.
    } else if (journal.stage() == Stage.BEGUN) {
      makePiece(now);
    } else {
      prepareForPiece(now.status());
    }
  }

  private void prepareForPiece(P211Status<BigDecimal> status) throws IOException {
    if (status.keyHeld()) {
      counter.releaseKey(); // An earlier run ended in the middle of a reset.
    } else if (journal.made().size() >= order.pieces()) {
      done.complete(null);
    } else if (cannotCount(status)) {
      throw new IllegalStateException("The counter cannot count while INCAP or RESET is active.");
    } else if (isZero(status.count())) {
      journal.bookBegun();
    } else if (!status.relay1()) {
      throw new IllegalStateException(
          status.count() + " m are fed and not cut. Cut them off by hand, and press key R.");
    } else if (!isZero(counter.reset().after())) {
      throw new IllegalStateException("A reset did not give zero. Is key R disabled, or tArA set?");
    }
  }

  private void makePiece(P211Snapshot<BigDecimal> now) throws IOException {
    if (isBarred(now)) {
      counter.setPresets(stopAt(), stopAt().subtract(ONE_DIGIT));
    } else if (now.status().relay1()) {
      journal.bookMade(now.status().count());
      log.accept("piece " + journal.made().size() + ": " + now.status().count() + " m");
    }
  }

  /**
   * Tells whether the piece in hand has lost pulses, or has presets that are not this program's.
   */
  private boolean wasDisturbed(P211Snapshot<BigDecimal> now, BigDecimal moved) {
    if (isBarred(now)) {
      return cannotCount(now.status()) || !isZero(now.status().count());
    }
    return cannotCount(now.status())
        || stepsWithoutProgress >= MOST_STEPS_WITHOUT_PROGRESS
        || (moved != null && moved.add(TREMBLE).signum() < 0)
        || !now.presets().preset1().equals(stopAt())
        || !now.presets().preset2().equals(stopAt().subtract(ONE_DIGIT));
  }

  /** The parameter cannot be read. But with any other value, relay 2 works the other way round. */
  private static void checkComparisonMode(P211Snapshot<BigDecimal> now) {
    int side = now.status().count().compareTo(now.presets().preset2());
    if (side != 0 && now.status().relay2() != (side < 0)) {
      throw new IllegalStateException("Relay 2 does not follow the count. Set Func to 3.");
    }
  }

  /** Returns the count at which the motor must stop for the piece in hand. */
  private BigDecimal stopAt() {
    return order.length(journal.made().size()).subtract(COAST);
  }

  private static boolean isBarred(P211Snapshot<BigDecimal> now) {
    return now.presets().preset2().equals(FEED_BARRED);
  }

  private static boolean cannotCount(P211Status<BigDecimal> status) {
    return status.keyHeld() || status.inhibit() || status.resetInput();
  }

  private static boolean isZero(BigDecimal count) {
    return count.abs().compareTo(TREMBLE) <= 0;
  }
}
