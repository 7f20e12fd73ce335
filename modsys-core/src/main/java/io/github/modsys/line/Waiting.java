package io.github.modsys.line;

import io.github.modsys.CallInterruptedException;
import io.github.modsys.DeadlinePassedException;
import io.github.modsys.Link;
import io.github.modsys.PortException;
import io.github.modsys.common.Instants;
import io.github.modsys.link.ModbusTcpLink;
import io.github.modsys.spi.Turn;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;

/** The waits of one turn. An interrupt, the call's deadline or closing the bus ends them early. */
final class Waiting {
  /**
   * The longest sleep between two checks of whether the call must end. It is just above the 100 ms
   * in which a serial driver counts its read timeouts.
   */
  private static final long LONGEST_SLEEP = Duration.ofMillis(110).toNanos();

  private final SharedLine line;
  private final Link link;
  private final Turn turn;
  private final boolean hasDeadline;
  private final long deadline;

  private boolean unstoppable;
  private boolean interruptPending;

  Waiting(SharedLine line, Call call, Turn turn) {
    this.line = line;
    this.link = line.link();
    this.turn = turn;
    this.hasDeadline = call.deadline != null;
    this.deadline = call.deadline != null ? call.deadline : 0;
  }

  void pauseUntil(long instant) {
    endIfAsked();
    for (long now = link.nanoTime(); instant - now > 0; now = link.nanoTime()) {
      try {
        link.sleepUntil(nextLook(instant, now));
      } catch (InterruptedException e) {
        onInterrupt();
      }
      endIfAsked();
    }
  }

  /** Returns how far a wait for the instant may go before it must call {@link #endIfAsked}. */
  long nextLook(long instant, long now) {
    long next = Instants.earlier(instant, now + LONGEST_SLEEP);
    return hasDeadline && !unstoppable ? Instants.earlier(next, deadline) : next;
  }

  /** Takes the lock. A single long wait keeps the thread's place in the queue. */
  void lock(Lock lock) throws InterruptedException {
    if (!hasDeadline) {
      lock.lockInterruptibly();
      return;
    }
    do {
      endIfLate();
    } while (!lock.tryLock(deadline - link.nanoTime(), TimeUnit.NANOSECONDS));
  }

  /** Runs work that nothing ends early. An interrupt takes effect after it. */
  void regardless(Runnable work) {
    boolean outer = unstoppable;
    unstoppable = true;
    try {
      work.run();
    } finally {
      unstoppable = outer;
      if (!outer && interruptPending) {
        interruptPending = false;
        Thread.currentThread().interrupt();
      }
    }
  }

  void endIfAsked() {
    if (Thread.interrupted()) {
      onInterrupt();
    }
    if (!unstoppable && line.refusesWork()) {
      throw new PortException(turn.describe("could not") + ": the bus is closed.");
    }
    if (hasDeadline && !unstoppable) {
      endIfLate();
    }
  }

  void onInterrupt() {
    if (!unstoppable) {
      throw interrupted();
    }
    interruptPending = true;
  }

  boolean isInterrupted() {
    return !unstoppable && Thread.currentThread().isInterrupted();
  }

  CallInterruptedException interrupted() {
    Thread.currentThread().interrupt();
    return new CallInterruptedException(turn.describe("was interrupted during") + ".");
  }

  private void endIfLate() {
    if (link.nanoTime() - deadline >= 0) {
      ModbusTcpLink gateway = line.connection.gateway;
      String cause =
          gateway != null && gateway.isOverdue()
              ? "the gateway was still waiting for a device. " + ModbusTcpLink.SETTINGS
              : "the line was busy or the device slow.";
      throw new DeadlinePassedException(turn.describe("ran out of time during") + ": " + cause);
    }
  }
}
