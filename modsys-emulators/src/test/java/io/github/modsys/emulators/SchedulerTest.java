package io.github.modsys.emulators;

import static java.time.Duration.ofMillis;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.CallInterruptedException;
import io.github.modsys.emulators.time.BenchScheduler;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import org.junit.jupiter.api.Test;

class SchedulerTest {
  private final Bench bench = new Bench();
  private final ScheduledExecutorService scheduler = bench.scheduler();
  private final Gauge gauge = new Gauge(1);
  private final VirtualLine line = bench.line(gauge);
  private final Master master = new Master(line);
  private final List<Long> ranAt = new ArrayList<>();

  @Test
  void aTaskRunsAtItsInstantAndGivesItsResult() throws Exception {
    ScheduledFuture<Duration> future = scheduler.schedule(bench::elapsed, 30, MILLISECONDS);
    bench.advance(ofMillis(29));
    assertThat(future.getDelay(MILLISECONDS)).isOne();
    assertThat(future.isDone()).isFalse();
    bench.advance(ofMillis(1));
    assertThat(future.get(0, SECONDS)).isEqualTo(ofMillis(30));
    assertThat(line.scheduler()).containsSame(scheduler);
  }

  @Test
  void aFixedRateCountsFromTheStartOfEachRun() {
    scheduler.scheduleAtFixedRate(this::exchange, 0, 300, MILLISECONDS);
    bench.advance(ofMillis(850));
    assertThat(ranAt).containsExactly(0L, 300L, 600L);
    assertThat(bench.elapsed()).isEqualTo(ofMillis(850));
  }

  @Test
  void aFixedDelayCountsFromTheEndOfEachRun() {
    scheduler.scheduleWithFixedDelay(this::exchange, 0, 300, MILLISECONDS);
    bench.advance(ofMillis(1_000));
    assertThat(ranAt).containsExactly(0L, 500L, 1_000L);
    assertThat(bench.elapsed()).isEqualTo(ofMillis(1_200));
  }

  @Test
  void aTaskWhoseTimeComesDuringAnExchangeWaitsForAdvance() {
    scheduler.schedule(this::note, 5, MILLISECONDS);
    master.ask(1);
    assertThat(ranAt).isEmpty();
    bench.advance(Duration.ZERO);
    assertThat(ranAt).containsExactly(200L);
  }

  @Test
  void advanceEndsThoughTheTasksAskForMoreThanTheWireCanCarry() {
    scheduler.scheduleAtFixedRate(this::exchange, 0, 1, MILLISECONDS);
    bench.advance(ofMillis(500));
    assertThat(ranAt).containsExactly(0L, 200L, 400L, 600L);
  }

  @Test
  void advanceEndsThoughATaskAlwaysQueuesAnother() {
    repeatAtOnce(this::exchange);
    bench.advance(ofMillis(500));
    assertThat(ranAt).containsExactly(0L, 200L, 400L);
  }

  @Test
  void everyTaskThatIsDueRunsEvenIfAnEarlierOneOutlastsTheAdvance() {
    scheduler.execute(this::exchange);
    scheduler.execute(this::exchange);
    bench.advance(Duration.ZERO);
    assertThat(ranAt).containsExactly(0L, 200L);
  }

  @Test
  void tasksThatQueueEachOtherWithoutTakingTimeAreAnError() {
    repeatAtOnce(() -> {});
    assertThatThrownBy(() -> bench.advance(ofMillis(1))).hasMessageContaining("never settles");
  }

  @Test
  void aTaskFromACallbackRunsAtThatInstant() {
    gauge.time().at(7 * Master.MS, () -> scheduler.execute(this::exchange));
    bench.advance(ofMillis(500));
    assertThat(ranAt).containsExactly(7L);
  }

  @Test
  void whatATaskThrowsComesOutOfAdvanceAndOfItsFuture() {
    AssertionError failure = new AssertionError("too long");
    Future<?> future =
        scheduler.scheduleAtFixedRate(
            () -> {
              throw failure;
            },
            1,
            1,
            SECONDS);
    assertThatThrownBy(() -> bench.advance(ofMillis(5_000))).isSameAs(failure);
    assertThatThrownBy(future::get).hasCause(failure);
    scheduler.submit(
        () -> {
          throw new IOException("full");
        });
    assertThatThrownBy(() -> bench.advance(Duration.ZERO)).hasRootCauseMessage("full");
  }

  @Test
  void aTaskCannotAdvance() {
    scheduler.execute(() -> bench.advance(ofMillis(1)));
    assertThatThrownBy(() -> bench.advance(ofMillis(1))).hasMessageContaining("scheduled task");
  }

  @Test
  void aTaskMayCancelItselfWithoutInterruptingTheTest() {
    CompletableFuture<Future<?>> self = new CompletableFuture<>();
    Runnable once =
        () -> {
          note();
          self.join().cancel(true);
        };
    self.complete(scheduler.scheduleAtFixedRate(once, 0, 1, MILLISECONDS));
    bench.advance(ofMillis(10));
    assertThat(ranAt).containsExactly(0L);
  }

  @Test
  void shutdownEndsPeriodicTasksAndLetsTheOthersRun() throws InterruptedException {
    scheduler.scheduleAtFixedRate(this::note, 1, 1, MILLISECONDS);
    scheduler.schedule(this::note, 5, MILLISECONDS);
    scheduler.shutdown();
    assertThatThrownBy(() -> scheduler.execute(this::note))
        .isInstanceOf(RejectedExecutionException.class);
    assertThat(scheduler.awaitTermination(1, MILLISECONDS)).isFalse();
    bench.advance(ofMillis(10));
    assertThat(ranAt).containsExactly(5L);
    assertThat(scheduler.awaitTermination(0, SECONDS)).isTrue();
  }

  @Test
  void closeRunsWhatIsDueAndCancelsTheRest() {
    scheduler.execute(this::note);
    Future<?> later = scheduler.schedule(this::note, 5, MILLISECONDS);
    ((BenchScheduler) scheduler).close(); // JDK 17's interface lacks the method.
    assertThat(ranAt).containsExactly(0L);
    assertThat(later.isCancelled()).isTrue();
    assertThat(scheduler.isTerminated()).isTrue();
  }

  @Test
  void closeInRealTimeDoesNotWaitForALaterTask() {
    try (Bench real = Bench.realTime(1)) {
      Future<?> due = real.scheduler().submit(() -> {});
      Future<?> later = real.scheduler().schedule(() -> {}, 86_400, SECONDS);
      ((BenchScheduler) real.scheduler()).close();
      assertThat(due).isDone().isNotCancelled();
      assertThat(later).isCancelled();
    }
  }

  @Test
  void shutdownNowDropsEveryTask() {
    Future<?> future = scheduler.schedule(this::note, 5, MILLISECONDS);
    assertThat(scheduler.shutdownNow()).hasSize(1);
    bench.advance(ofMillis(10));
    assertThat(ranAt).isEmpty();
    assertThat(future.isCancelled()).isTrue();
  }

  @Test
  void advanceWaitsForAnExchangeInFlightButAPokeDoesNot() throws Exception {
    line.enter();
    Thread advancer = new Thread(() -> bench.advance(ofMillis(1_000)));
    advancer.start();
    while (advancer.isAlive() && advancer.getState() != Thread.State.WAITING) {
      Thread.yield();
    }
    master.ask(1);
    assertThat(CompletableFuture.supplyAsync(gauge::frames).get(30, SECONDS)).hasSize(1);
    assertThat(bench.elapsed()).isEqualTo(ofMillis(200));
    line.leave();
    advancer.join();
    assertThat(bench.elapsed()).isEqualTo(ofMillis(1_200));
  }

  @Test
  void anInterruptEndsAdvanceAndStaysSet() {
    Thread.currentThread().interrupt();
    assertThatThrownBy(() -> bench.advance(ofMillis(1)))
        .isInstanceOf(CallInterruptedException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  private void repeatAtOnce(Runnable work) {
    scheduler.execute(
        () -> {
          work.run();
          repeatAtOnce(work);
        });
  }

  private void note() {
    ranAt.add(bench.elapsed().toMillis());
  }

  /** Takes 200 ms. */
  private void exchange() {
    note();
    master.ask(1);
  }
}
