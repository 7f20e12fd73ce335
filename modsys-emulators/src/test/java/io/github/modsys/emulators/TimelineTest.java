package io.github.modsys.emulators;

import static io.github.modsys.emulators.Master.MS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.emulators.spi.Timeline;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class TimelineTest {
  private final Bench bench = new Bench();
  private final Gauge gauge = bench.add(new Gauge(1));
  private final Timeline time = gauge.time();
  private final List<String> seen = new ArrayList<>();

  @Test
  void eventsRunInOrderOfTimeAndThenOfScheduling() {
    time.at(20, () -> see("c"));
    time.at(10, () -> see("a"));
    time.at(10, () -> see("b"));
    time.at(21, () -> see("too late"));
    bench.advance(Duration.ofNanos(20));
    assertThat(seen).containsExactly("a at 10", "b at 10", "c at 20");
  }

  @Test
  void cancellingManyEventsKeepsTheOthers() {
    for (int i = 1; i <= 1_000; i++) {
      Timeline.Event event = time.at(i, () -> see("x"));
      if (i % 500 != 0) {
        event.cancel();
        event.cancel();
      }
    }
    bench.advance(Duration.ofSeconds(1));
    assertThat(seen).containsExactly("x at 500", "x at 1000");
  }

  @Test
  void anEventForNowOrEarlierRunsBeforeThePokeReturns() {
    bench.advance(Duration.ofNanos(50));
    time.run(
        () -> {
          time.at(3, () -> see("event"));
          see("poke");
        });
    assertThat(seen).containsExactly("poke at 50", "event at 50");
  }

  @Test
  void aLoopIsAnErrorAndTheBenchGoesOn() {
    time.at(5, this::loop);
    time.at(9, () -> see("later"));
    assertThatThrownBy(() -> bench.advance(Duration.ofSeconds(1)))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("never settles at 5 ns");
    bench.advance(Duration.ofSeconds(1));
    assertThat(seen).containsExactly("later at 9");
  }

  @Test
  void eventsKeepTheirInstantsDuringAnExchange() {
    Master master = new Master(bench.line(gauge));
    time.at(5 * MS + 1, () -> see("requests: " + gauge.frames().size()));
    master.ask(1);
    assertThat(seen).containsExactly("requests: 0 at 5000001");
  }

  @Test
  void aCallbackCanNeitherAdvanceNorUseABus() {
    VirtualLine line = bench.line(gauge);
    time.run(
        () -> {
          assertThatThrownBy(() -> bench.advance(Duration.ZERO)).hasMessageContaining("callback");
          assertThatThrownBy(line::enter).hasMessageContaining("bench.scheduler()");
        });
  }

  @Test
  void aPartOnNoBenchCanBeSetUpButHasNoTime() {
    Gauge loose = new Gauge(2);
    Timeline kept = loose.time();
    assertThat(kept.call(() -> 7)).isEqualTo(7);
    assertThatThrownBy(kept::now).hasMessageContainingAll("Gauge", "bench.add");
    assertThat(kept.sharesBenchWith(time)).isFalse();
    assertThat(time.sharesBenchWith(kept)).isFalse();
    bench.advance(Duration.ofNanos(8));
    bench.add(loose);
    assertThat(kept.now()).isEqualTo(8);
    assertThat(kept.sharesBenchWith(time)).isTrue();
    assertThat(kept.sharesBenchWith(new Bench().add(new Gauge(3)).time())).isFalse();
  }

  @Test
  void aPartIsToldOnceThatItIsOnABench() {
    Part part =
        new Part() {
          @Override
          protected void attached() {
            see("attached");
          }
        };
    bench.add(bench.add(part));
    assertThat(seen).containsExactly("attached at 0");
  }

  @Test
  void timeNeverRunsBackwards() {
    assertThatThrownBy(() -> bench.advance(Duration.ofNanos(-1)))
        .isInstanceOf(IllegalArgumentException.class);
    bench.advance(Duration.ofHours(8));
    assertThat(bench.clock().instant()).isEqualTo("2000-01-01T08:00:00Z");
    assertThat(bench.line().now()).isEqualTo("2000-01-01T08:00:00Z");
  }

  private void loop() {
    time.at(time.now(), this::loop);
  }

  private void see(String what) {
    seen.add(what + " at " + time.now());
  }
}
