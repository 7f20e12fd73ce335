package io.github.modsys.tests.docs;

import io.github.modsys.LineFormat;
import io.github.modsys.LineFormat.Parity;
import io.github.modsys.emulators.ModSystemsEmulator;

/** The emulator of docs/library/adding-a-device.md. */
public final class MyTachometerEmulator extends ModSystemsEmulator {
  volatile int speed;
  volatile int limit;

  public MyTachometerEmulator(int address) {
    super("mine", address, LineFormat.of(9600, Parity.EVEN), 0xC113);
    readable(0x148, 3, () -> speed);
    writable(0x150, 3, () -> limit, value -> limit = value);
  }
}
