package io.github.modsys.tests.links;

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

  /** Returns the bytes in a form that the link carries. */
  byte[] frame(byte... bytes) {
    return bytes;
  }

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
    for (int first = 0; first < 256; first += 128) {
      byte[] half = new byte[128];
      for (int i = 0; i < half.length; i++) {
        half[i] = (byte) (first + i);
      }
      assertEchoed(half);
    }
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
    link.write(frame((byte) 7));
    byte[] into = new byte[1];
    long giveUp = link.nanoTime() + PATIENCE;
    int count = 0;
    while (count == 0 && link.nanoTime() - giveUp < 0) {
      long wake = link.nanoTime() + 20 * MS;
      link.sleepUntil(wake);
      assertThat(link.nanoTime() - wake).isNotNegative();
      count = link.read(into, link.nanoTime() - MS);
    }
    assertThat(Arrays.copyOf(into, count)).containsExactly(frame((byte) 7)[0]);
  }

  @Test
  void whatDoesNotFitIsKeptForTheNextRead() throws InterruptedException {
    byte[] frame = frame(new byte[] {1, 2, 3, 4, 5});
    link.write(frame);
    link.sleepUntil(link.nanoTime() + 50 * MS);
    assertThat(read(2)).isEqualTo(Arrays.copyOf(frame, 2));
    assertThat(read(frame.length - 2)).isEqualTo(Arrays.copyOfRange(frame, 2, frame.length));
  }

  @Test
  void anInterruptEndsAReadOrASleepAndLeavesTheLinkUsable() throws InterruptedException {
    Thread.currentThread().interrupt();
    assertThatThrownBy(() -> link.read(new byte[1], link.nanoTime() + PATIENCE))
        .isInstanceOf(InterruptedException.class);
    Thread.currentThread().interrupt();
    assertThatThrownBy(() -> link.sleepUntil(link.nanoTime() + PATIENCE))
        .isInstanceOf(InterruptedException.class);
    assertEchoed((byte) 9);
  }

  @Test
  void itCanBeClosedTwiceAndOpenedAgain() throws InterruptedException {
    for (byte round = 0; round < 3; round++) {
      link.close();
      link.close();
      open();
      assertEchoed(round);
    }
  }

  @Test
  void theFormatCanBeSwitchedBackAndForth() throws InterruptedException {
    link.setFormat(LineFormat.of(9_600, LineFormat.Parity.EVEN));
    link.setFormat(FORMAT);
    link.setFormat(FORMAT);
    assertEchoed((byte) 9);
  }

  @Test
  void usingAClosedLinkIsAPortErrorThatNamesIt() {
    link.close();
    assertThatThrownBy(() -> link.write(frame((byte) 0)))
        .isInstanceOf(PortException.class)
        .hasMessageContaining(link.name());
    assertThatThrownBy(() -> link.read(new byte[1], link.nanoTime()))
        .isInstanceOf(PortException.class);
  }

  @Test
  void losingTheFarEndIsAPortError() throws InterruptedException {
    assertEchoed((byte) 9);
    unplug();
    assertThatThrownBy(() -> link.read(new byte[1], link.nanoTime() + PATIENCE))
        .isInstanceOf(PortException.class)
        .hasMessageContaining(link.name());
  }

  private void open() {
    link.open();
    link.setFormat(FORMAT);
  }

  private void assertEchoed(byte... bytes) throws InterruptedException {
    byte[] frame = frame(bytes);
    link.write(frame);
    assertThat(read(frame.length)).isEqualTo(frame);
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
