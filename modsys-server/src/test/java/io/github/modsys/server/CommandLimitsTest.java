package io.github.modsys.server;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Fault;
import io.github.modsys.emulators.P211Emulator;
import io.github.modsys.emulators.VirtualLine;
import io.github.modsys.link.ForwardingLink;
import io.github.modsys.server.plant.CommandQueue;
import io.github.modsys.server.plant.CommandResult;
import io.github.modsys.server.plant.DeviceCommand;
import io.github.modsys.server.plant.RunningPlant;
import io.github.modsys.server.plant.ServedDevice;
import io.github.modsys.server.plant.ServerClock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The server and the line both run in virtual time here. */
class CommandLimitsTest {
  private final Bench bench = new Bench();
  private final P211Emulator fake = new P211Emulator(240);
  private final VirtualLine line = bench.line(fake);
  private final CountDownLatch commandIsWaiting = new CountDownLatch(1);
  private final CountDownLatch lineFree = new CountDownLatch(1);

  /** A call waits for this line until the test frees it, as it would behind a dead neighbour. */
  private final Bus bus =
      Bus.over(
          new ForwardingLink(line) {
            @Override
            public void enter() throws InterruptedException {
              if (Thread.currentThread().getName().startsWith("modsys-writer")) {
                commandIsWaiting.countDown();
                lineFree.await();
              }
              super.enter();
            }
          });

  private final RunningPlant plant =
      new RunningPlant(
          Plant.builder()
              .device("cutter", Device.on(bus, "p211@240,decimals=2"), ofSeconds(1))
              .build()
              .plan(),
          new ServerClock(bus::now, () -> bus.now().toEpochMilli()),
          List.of(),
          Map.of());
  private final CommandQueue commands = new CommandQueue(plant, true);
  private final ServedDevice cutter = plant.devices().get(0);

  @AfterEach
  void stop() {
    lineFree.countDown();
    commands.close();
    plant.close();
  }

  private CompletableFuture<CommandResult> reset() {
    fake.setCount(500);
    return commands.submit(cutter, new DeviceCommand.Action("reset"), "test");
  }

  private void freeTheLineAfter(Duration wait) throws InterruptedException {
    commandIsWaiting.await();
    bench.advance(wait);
    lineFree.countDown();
  }

  @Test
  void aCommandThatStillWaitsAfterTenSecondsIsRefusedAndNeverCarriedOut() throws Exception {
    CompletableFuture<CommandResult> atTheLine = reset();
    CompletableFuture<CommandResult> queued = reset();

    freeTheLineAfter(Duration.ofMillis(10_001));

    for (CommandResult result : List.of(atTheLine.join(), queued.join())) {
      assertThat(result.outcome()).isEqualTo(CommandResult.Outcome.REFUSED);
      assertThat(result.status()).isEqualTo(503);
      assertThat(result.text()).contains("for 10 s, so nothing was");
    }
    assertThat(commands.read(cutter).join().number("count")).isEqualTo("5.00");
    assertThat(fake.resets()).isZero();
  }

  @Test
  void aCommandThatGetsTheLineInTimeIsCarriedOut() throws Exception {
    CompletableFuture<CommandResult> result = reset();

    freeTheLineAfter(ofSeconds(9));

    assertThat(result.join().outcome()).isEqualTo(CommandResult.Outcome.CONFIRMED);
    assertThat(fake.resets()).isEqualTo(1);
  }

  @Test
  void aWriteThatTurnsLateOnceItIsSentIsUnknownAndNotRefused() throws Exception {
    cutter.device().read();
    line.inject(Fault.lostReply());
    DeviceCommand write = new DeviceCommand.Write(Map.of("preset1", 1));

    CompletableFuture<CommandResult> sent = commands.submit(cutter, write, "test");
    freeTheLineAfter(Duration.ofMillis(9_900));

    CommandResult result = sent.join();
    assertThat(result.outcome()).as(result.text()).isEqualTo(CommandResult.Outcome.UNKNOWN);
    assertThat(result.text()).contains("ran out of time");
  }

  @Test
  void only128CommandsWaitBehindTheOneAtTheLine() throws Exception {
    List<CompletableFuture<CommandResult>> taken = new ArrayList<>(List.of(reset()));
    commandIsWaiting.await();
    IntStream.range(0, 128).forEach(i -> taken.add(reset()));

    assertThat(reset().join().text())
        .isEqualTo("128 commands already wait for this line, so nothing was sent");
    assertThat(taken).noneMatch(CompletableFuture::isDone);
    freeTheLineAfter(Duration.ofMillis(10_001));
    assertThat(taken).allMatch(result -> result.join().status() == 503);
  }
}
