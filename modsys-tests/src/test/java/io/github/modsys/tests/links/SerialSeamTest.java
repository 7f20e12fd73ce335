package io.github.modsys.tests.links;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.ArgumentMatchers.anyInt;
import static org.mockito.ArgumentMatchers.anyString;
import static org.mockito.Mockito.atLeastOnce;
import static org.mockito.Mockito.calls;
import static org.mockito.Mockito.clearInvocations;
import static org.mockito.Mockito.inOrder;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.mockStatic;
import static org.mockito.Mockito.never;
import static org.mockito.Mockito.times;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import com.fazecast.jSerialComm.SerialPort;
import io.github.modsys.Bus;
import io.github.modsys.DirectionControl;
import io.github.modsys.LineFormat;
import io.github.modsys.Link;
import io.github.modsys.NoReplyException;
import io.github.modsys.PortException;
import io.github.modsys.c113.C113;
import io.github.modsys.p211.P211;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mockito.InOrder;
import org.mockito.MockedStatic;

/** What a pty cannot show, on a mocked jSerialComm. The device's path is never opened. */
@EnabledOnOs({OS.LINUX, OS.MAC})
class SerialSeamTest {
  private static final String DEVICE = "/dev/null";
  private static final LineFormat ODD = LineFormat.of(9600, LineFormat.Parity.ODD);
  private static final LineFormat EVEN = LineFormat.of(9600, LineFormat.Parity.EVEN);

  private final SerialPort port = mock(SerialPort.class);
  private final MockedStatic<SerialPort> library = mockStatic(SerialPort.class);
  private final Bus.Builder builder = Bus.builder(DEVICE).timeout(Duration.ofMillis(1)).retries(0);

  @BeforeEach
  void makeAPortThatWorksAndHearsNothing() {
    library.when(() -> SerialPort.getCommPort(anyString())).thenReturn(port);
    when(port.openPort(0)).thenReturn(true);
    when(port.setComPortParameters(anyInt(), anyInt(), anyInt(), anyInt())).thenReturn(true);
    when(port.writeBytes(any(), anyInt())).thenAnswer(call -> call.getArgument(1));
  }

  @AfterEach
  void restoreTheLibrary() {
    library.close();
  }

  @Test
  void theFormatIs8O1ForAP211And8E1ForAC113AndSwitchesOnlyWhenItChanges() {
    try (Bus bus = builder.open()) {
      P211 counter = P211.on(bus, 240);
      C113 tachometer = C113.on(bus, 7);
      ask(counter::count, counter::count, tachometer::value, tachometer::value, counter::count);
    }
    InOrder order = inOrder(port);
    for (int parity :
        new int[] {SerialPort.ODD_PARITY, SerialPort.EVEN_PARITY, SerialPort.ODD_PARITY}) {
      order.verify(port).setComPortParameters(9600, 8, SerialPort.ONE_STOP_BIT, parity);
      order.verify(port, calls(1)).writeBytes(any(), anyInt());
    }
    verify(port, times(3)).setComPortParameters(anyInt(), anyInt(), anyInt(), anyInt());
  }

  @Test
  void aBreakIsMadeHarmlessTheSystemsRs485ModeIsLeftAloneAndOpeningDoesNotSleep() {
    builder.open().close();
    InOrder order = inOrder(port);
    order.verify(port).setRs485ModeParameters(true, true, 0, 0);
    order.verify(port).disableRs485ModeControl();
    order.verify(port).openPort(0);
    order.verify(port).closePort();
  }

  @Test
  void aBusThatOnlyListensHoldsRtsAtTheLevelForReceiving() {
    builder.listenOnly().open().close();
    builder
        .directionControl(new DirectionControl(true, Duration.ZERO, Duration.ZERO))
        .open()
        .close();
    builder
        .directionControl(new DirectionControl(false, Duration.ZERO, Duration.ZERO))
        .open()
        .close();

    InOrder order = inOrder(port);
    order.verify(port, calls(1)).clearRTS();
    order.verify(port, calls(1)).openPort(0);
    verify(port, times(2)).clearRTS();
    verify(port, times(3)).disableRs485ModeControl();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void directionControlGoesToTheKernelWithItsDelaysRoundedUp() {
    builder
        .directionControl(new DirectionControl(false, Duration.ofMillis(2), Duration.ofNanos(1)))
        .open()
        .close();
    verify(port, atLeastOnce()).setRs485ModeParameters(true, false, 2_000, 1_000);
    verify(port, never()).disableRs485ModeControl();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void directionControlThatTheDriverRefusesIsAnErrorAndLeavesThePortFree() {
    when(port.getLastErrorCode()).thenReturn(25);
    builder.directionControl(new DirectionControl(true, Duration.ZERO, Duration.ZERO));
    assertThatThrownBy(builder::open)
        .isInstanceOf(PortException.class)
        .hasMessageContaining("its driver has no RS-485 mode");
    verify(port).closePort();
    Bus.open(DEVICE).close();
  }

  @Test
  void theFormatStaysUntilAnUnansweredFrameHasLeftTheAdapter() {
    try (Link link = Link.to(DEVICE)) {
      link.open();
      link.setFormat(ODD);
      long before = System.nanoTime();
      link.write(new byte[48]);
      Thread.currentThread().interrupt();
      link.setFormat(EVEN);

      assertThat(Thread.interrupted()).isTrue();
      // 55 ms on the wire, and 50 ms for the adapter.
      assertThat(Duration.ofNanos(System.nanoTime() - before))
          .isGreaterThan(Duration.ofMillis(105));
    }
  }

  @Test
  void theFormatNeverChangesOverBytesThatTheSystemStillHolds() {
    try (Link link = Link.to(DEVICE)) {
      link.open();
      link.write(new byte[8]);
      when(port.bytesAwaitingWrite()).thenReturn(8);
      assertThatThrownBy(() -> link.setFormat(EVEN)).hasMessageContaining("stopped sending");
    }
    verify(port, never()).setComPortParameters(anyInt(), anyInt(), anyInt(), anyInt());
  }

  @Test
  void aReplyProvesThatTheFrameHasLeft() throws InterruptedException {
    when(port.bytesAvailable()).thenReturn(9);
    when(port.readBytes(any(), anyInt())).thenReturn(9);
    try (Link link = Link.to(DEVICE)) {
      link.open();
      link.write(new byte[8]);
      link.sleepUntil(link.nanoTime() + ODD.wireNanos(8));
      link.read(new byte[9], link.nanoTime());
      clearInvocations(port);
      link.setFormat(EVEN);
    }
    verify(port, never()).bytesAwaitingWrite();
  }

  @Test
  void aWriteThatBlocksIsEndedByClosingThePortAndTheNextCallOpensItAgain() {
    CountDownLatch closed = new CountDownLatch(1);
    when(port.closePort())
        .thenAnswer(
            call -> {
              closed.countDown();
              return true;
            });
    when(port.writeBytes(any(), anyInt()))
        .thenAnswer(
            call -> {
              closed.await();
              return call.getArgument(1);
            });
    try (Bus bus = builder.open()) {
      P211 counter = P211.on(bus, 240);
      assertThatThrownBy(counter::count)
          .isInstanceOf(PortException.class)
          .hasMessageContaining("stopped sending");
      ask(counter::count);
    }
    verify(port, times(2)).openPort(0);
  }

  @ParameterizedTest
  @CsvSource({
    "2,does not exist",
    "11,in use by another program",
    "16,in use by another program",
    "13,dialout",
    "25,not a serial port",
    "5,system error 5"
  })
  void aPortThatCannotBeOpenedNamesTheCause(int error, String cause) {
    when(port.openPort(0)).thenReturn(false);
    when(port.getLastErrorCode()).thenReturn(error);
    assertThatThrownBy(builder::open)
        .isInstanceOf(PortException.class)
        .hasMessageStartingWith(DEVICE)
        .hasMessageContaining(cause);
  }

  @Test
  void aMissingPathIsNeverTurnedIntoAnotherPort() {
    assertThatThrownBy(() -> Bus.open("/no/such/null"))
        .isInstanceOf(PortException.class)
        .hasMessageContainingAll("does not exist", "modsys ports");
    assertThatThrownBy(() -> Bus.open("com3")).hasMessageContaining("COM names belong to Windows");
    library.verifyNoInteractions();
  }

  @Test
  void aLinkIsResolvedAgainWhenTheAdapterComesBack(@TempDir Path folder) throws IOException {
    Path byId = Files.createSymbolicLink(folder.resolve("by-id"), Path.of(DEVICE));
    try (Bus bus = Bus.builder(byId.toString()).timeout(Duration.ofMillis(1)).open()) {
      Files.delete(byId);
      when(port.bytesAvailable()).thenReturn(-1);
      assertThatThrownBy(P211.on(bus, 240)::count).isInstanceOf(PortException.class);
      verify(port).closePort();
      when(port.bytesAvailable()).thenReturn(0);
      Files.createSymbolicLink(byId, Path.of("/dev/zero"));
      ask(P211.on(bus, 240)::count);
    }
    library.verify(() -> SerialPort.getCommPort("/dev/zero"));
  }

  @Test
  void aRefusedFormatIsAnError() {
    when(port.setComPortParameters(anyInt(), anyInt(), anyInt(), anyInt())).thenReturn(false);
    try (Bus bus = builder.open()) {
      assertThatThrownBy(P211.on(bus, 240)::count)
          .isInstanceOf(PortException.class)
          .hasMessageContaining("refused the format 9600 8O1");
    }
    verify(port, never()).writeBytes(any(), anyInt());
  }

  @Test
  void aPortThatHasStoppedSendingIsNotWrittenTo() {
    when(port.bytesAwaitingWrite()).thenReturn(2_000);
    try (Bus bus = builder.open()) {
      assertThatThrownBy(P211.on(bus, 240)::count)
          .isInstanceOf(PortException.class)
          .hasMessageContaining("stopped sending");
    }
    verify(port, never()).writeBytes(any(), anyInt());
  }

  @Test
  void nativeCodeThatCannotBeLoadedNamesTheProperty() {
    library.when(() -> SerialPort.getCommPort(anyString())).thenThrow(new UnsatisfiedLinkError());
    assertThatThrownBy(builder::open)
        .isInstanceOf(PortException.class)
        .hasMessageContaining("jSerialComm.library.path");
  }

  private static void ask(Runnable... calls) {
    for (Runnable call : calls) {
      assertThatThrownBy(call::run).isInstanceOf(NoReplyException.class);
    }
  }
}
