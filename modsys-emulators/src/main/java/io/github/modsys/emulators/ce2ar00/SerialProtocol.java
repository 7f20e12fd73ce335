package io.github.modsys.emulators.ce2ar00;

import io.github.modsys.emulators.Ce2ar00Emulator.Setting;
import io.github.modsys.emulators.spi.Circuit;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;

/** Reads a CE2AR00's commands character by character, and sends its readings. */
public final class SerialProtocol {
  private static final char STX = 0x02;
  private static final char CR = 0x0D;
  private static final long STREAM_PERIOD = 100_000_000;

  /** How long a one-character command waits for its next digit. */
  private static final long DIGIT_TIMEOUT = 50_000_000;

  /** The length of a full command: a letter and five digits. */
  private static final int FULL_LENGTH = 6;

  /** How long the device hears nothing after an order, in nanoseconds. */
  public long busyFor;

  /** How long the display shows a preset that was received, in nanoseconds. */
  public long presetShown = 1_000_000_000;

  /** Whether a reading has the digits on the display, and not always the count. */
  public boolean sendsDisplay;

  /** Whether a reading has blanks for its leading zeros. */
  public boolean sendsBlanks;

  private final Unit unit;
  private final Consumer<byte[]> transmitter;
  private final StringBuilder command = new StringBuilder();
  private boolean afterStx;
  private long busyUntil;
  private long waitUntil = Circuit.NEVER;
  private long nextReading = Circuit.NEVER;

  SerialProtocol(Unit unit, Consumer<byte[]> transmitter) {
    this.unit = unit;
    this.transmitter = transmitter;
  }

  /** Drops an incomplete command, and restarts the timer of the streamed readings. */
  public void reset() {
    command.setLength(0);
    afterStx = false;
    busyUntil = 0;
    waitUntil = Circuit.NEVER;
    nextReading = Circuit.NEVER;
  }

  long settle(long now) {
    if (now >= waitUntil) {
      waitUntil = Circuit.NEVER;
      execute();
    }
    if (!unit.isRunning() || !unit.settings.streams()) {
      nextReading = Circuit.NEVER;
    } else if (nextReading == Circuit.NEVER) {
      nextReading = now + STREAM_PERIOD;
    } else if (now >= nextReading) {
      nextReading += STREAM_PERIOD;
      sendCount();
    }
    return Math.min(waitUntil, nextReading);
  }

  /** Takes characters, however they are grouped. */
  public void hear(byte[] bytes) {
    for (int i = 0; i < bytes.length; i++) {
      byte each = bytes[i];
      // Both this frame and the last order were delivered a silence late, so that delay cancels
      // out.
      long early = unit.settings.format().wireNanos(bytes.length - 1 - i);
      if (busyFor > 0 && unit.circuit.now() - early < busyUntil) {
        continue;
      }
      if (unit.settings.takesSingleCharacters()) {
        hearUnframed((char) (each & 0xFF));
      } else {
        hearFramed((char) (each & 0xFF));
      }
    }
  }

  private void hearUnframed(char next) {
    // A letter discards the command before it. So a single A is lost unless a silence follows it.
    if (next < '0' || next > '9') {
      command.setLength(0);
    }
    command.append(next);
    waitUntil = unit.circuit.now() + DIGIT_TIMEOUT;
    if (next == 'M' || next == 'P' || command.length() == FULL_LENGTH) {
      waitUntil = Circuit.NEVER;
      execute();
    }
  }

  private void hearFramed(char next) {
    if (next == STX || command.length() > FULL_LENGTH + 1) {
      command.setLength(0);
      afterStx = next == STX;
    } else if (afterStx && next != CR) {
      command.append(next);
    } else if (afterStx) {
      afterStx = false;
      if (command.length() == FULL_LENGTH + 1
          && command.charAt(FULL_LENGTH) == lrc(command.substring(1, FULL_LENGTH))) {
        command.setLength(FULL_LENGTH);
        execute();
      } else if (command.length() == 1) {
        execute();
      }
    }
  }

  private void execute() {
    String text = command.toString();
    command.setLength(0);
    if (text.matches("A|[ABC][0-9]{5}")) {
      busyUntil = unit.circuit.now() + busyFor;
    }
    if (text.matches("[MP]") && !unit.settings.streams()) {
      sendCount();
    } else if (text.equals("A")) {
      unit.meter.reset();
    } else if (text.matches("[ABC][0-9]{5}")) {
      int centimetres = Integer.parseInt(text.substring(1)) * unit.settings.wireUnit();
      if (text.charAt(0) == 'C') {
        unit.meter.setCentimetres(centimetres);
        return;
      }
      unit.settings.set(Setting.STOP_PRESET, centimetres);
      unit.keypad.flash(centimetres);
      if (text.charAt(0) == 'A') {
        unit.meter.reset();
      }
    }
  }

  private void sendCount() {
    send(
        sendsDisplay
            ? unit.keypad.shownNumber().unscaledValue().longValue()
            : unit.meter.centimetres());
  }

  void send(long centimetres) {
    long number = centimetres / unit.settings.wireUnit();
    String digits = Settings.padded(Math.abs(number) % 100_000, 5);
    if (number < 0 && unit.settings.sendsSign) {
      digits = "-" + digits.substring(1);
    }
    if (sendsBlanks) {
      String bare = digits.replaceFirst("^(-?)0+(?=.)", "$1");
      digits = " ".repeat(5 - bare.length()) + bare;
    }
    transmitter.accept((STX + digits + lrc(digits) + CR).getBytes(StandardCharsets.US_ASCII));
  }

  private static char lrc(String digits) {
    char check = 0;
    for (int i = 0; i < digits.length(); i++) {
      check ^= digits.charAt(i);
    }
    return check;
  }
}
