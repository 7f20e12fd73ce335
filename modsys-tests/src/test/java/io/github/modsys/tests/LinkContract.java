package io.github.modsys.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.modsys.LineFormat;
import io.github.modsys.Link;
import io.github.modsys.PortException;
import io.github.modsys.emulators.Bench;
import io.github.modsys.emulators.Emulator;
import io.github.modsys.emulators.VirtualLine;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What every {@link Link} promises, shown with a device that repeats whatever it hears. */
abstract class LinkContract {
  private static final LineFormat FORMAT = LineFormat.of(38_400, LineFormat.Parity.ODD);
  private static final long MS = 1_000_000;
  private static final long PATIENCE = 30_000 * MS;

  private Bench bench;
  private Link link;

  abstract Bench newBench();

  /** Returns a link, not yet open, that reaches the line. */
  abstract Link linkTo(VirtualLine line);

  /** Takes the far end away, as pulling the adapter out does. */
  abstract void unplug();

  @BeforeEach
  void connect() {
    bench = newBench();
    link = linkTo(bench.line(new Parrot()));
    open();
  }

  @AfterEach
  void disconnect() {
    link.close();
    bench.close();
  }

  @Test
  void everyByteValueCrossesUnchangedInBothDirections() throws InterruptedException {
    byte[] all = new byte[256];
    for (int i = 0; i < all.length; i++) {
      all[i] = (byte) i;
    }
    link.write(all);
    assertThat(read(256)).isEqualTo(all);
  }

  @Test
  void aReadOfASilentLineLastsUntilItsDeadline() throws InterruptedException {
    for (long wait : new long[] {3 * MS, 130 * MS}) {
      long deadline = link.nanoTime() + wait;
      assertThat(link.read(new byte[8], deadline)).isZero();
      assertThat(link.nanoTime() - deadline).isNotNegative();
    }
  }

  @Test
  void bytesThatComeDuringASleepAreTakenWithoutWaiting() throws InterruptedException {
    link.write(new byte[] {7});
    byte[] into = new byte[8];
    long giveUp = link.nanoTime() + PATIENCE;
    int count = 0;
    while (count == 0 && link.nanoTime() - giveUp < 0) {
      long wake = link.nanoTime() + 20 * MS;
      link.sleepUntil(wake);
      assertThat(link.nanoTime() - wake).isNotNegative();
      count = link.read(into, link.nanoTime() - MS);
    }
    assertThat(Arrays.copyOf(into, count)).containsExactly(7);
  }

  @Test
  void whatDoesNotFitIsKeptForTheNextRead() throws InterruptedException {
    link.write(new byte[] {1, 2, 3, 4, 5});
    link.sleepUntil(link.nanoTime() + 50 * MS);
    assertThat(read(2)).containsExactly(1, 2);
    assertThat(read(3)).containsExactly(3, 4, 5);
  }

  @Test
  void anInterruptEndsAReadOrASleepAndLeavesTheLinkUsable() throws InterruptedException {
    Thread.currentThread().interrupt();
    assertThatThrownBy(() -> link.read(new byte[1], link.nanoTime() + PATIENCE))
        .isInstanceOf(InterruptedException.class);
    Thread.currentThread().interrupt();
    assertThatThrownBy(() -> link.sleepUntil(link.nanoTime() + PATIENCE))
        .isInstanceOf(InterruptedException.class);
    link.write(new byte[] {9});
    assertThat(read(1)).containsExactly(9);
  }

  @Test
  void itCanBeClosedTwiceAndOpenedAgain() throws InterruptedException {
    for (byte round = 0; round < 3; round++) {
      link.close();
      link.close();
      open();
      link.write(new byte[] {round});
      assertThat(read(1)).containsExactly(round);
    }
  }

  @Test
  void theFormatCanBeSwitchedBackAndForth() throws InterruptedException {
    link.setFormat(LineFormat.of(9_600, LineFormat.Parity.EVEN));
    link.setFormat(FORMAT);
    link.setFormat(FORMAT);
    link.write(new byte[] {9});
    assertThat(read(1)).containsExactly(9);
  }

  @Test
  void usingAClosedLinkIsAPortErrorThatNamesIt() {
    link.close();
    assertThatThrownBy(() -> link.write(new byte[1]))
        .isInstanceOf(PortException.class)
        .hasMessageContaining(link.name());
    assertThatThrownBy(() -> link.read(new byte[1], link.nanoTime()))
        .isInstanceOf(PortException.class);
  }

  @Test
  void losingTheFarEndIsAPortError() throws InterruptedException {
    link.write(new byte[] {9});
    read(1);
    unplug();
    assertThatThrownBy(() -> link.read(new byte[1], link.nanoTime() + PATIENCE))
        .isInstanceOf(PortException.class)
        .hasMessageContaining(link.name());
  }

  private void open() {
    link.open();
    link.setFormat(FORMAT);
  }

  private byte[] read(int length) throws InterruptedException {
    ByteArrayOutputStream heard = new ByteArrayOutputStream();
    long deadline = link.nanoTime() + PATIENCE;
    while (heard.size() < length) {
      byte[] into = new byte[length - heard.size()];
      int count = link.read(into, deadline);
      assertThat(count).as("bytes after the first %d", heard.size()).isPositive();
      heard.write(into, 0, count);
    }
    return heard.toByteArray();
  }

  private static final class Parrot extends Emulator {
    @Override
    public String name() {
      return "parrot";
    }

    @Override
    public LineFormat format() {
      return FORMAT;
    }

    @Override
    protected void receive(byte[] frame) {
      transmit(0, frame);
    }
  }
}
