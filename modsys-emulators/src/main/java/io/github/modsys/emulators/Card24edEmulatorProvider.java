package io.github.modsys.emulators;

import io.github.modsys.LineFormat;
import io.github.modsys.emulators.card24ed.Card;
import io.github.modsys.emulators.spi.EmulatorProvider;
import io.github.modsys.spi.DeviceSpec;
import java.util.List;
import java.util.Optional;

/**
 * Creates a {@link Card24edEmulator} from text. Use it through {@link EmulatorProvider#emulator}.
 */
public final class Card24edEmulatorProvider implements EmulatorProvider {
  /** For {@link java.util.ServiceLoader}. */
  public Card24edEmulatorProvider() {}

  @Override
  public String model() {
    return "24ed";
  }

  @Override
  public String help() {
    return """
        rate=N        pulses a second at input 0, up to 500; input i gets N/(i+1)
        counters=N    the value of every counter at the start (0)
        framing=NAME  any name that the driver takes (high-xor-data)
        boardtype=N   what it answers to the question for its type, 0 to 255 (54)
        baud=N        300 to 115200 (9600)
        parity=NAME   none, even or odd (none)
        stopbits=N    1 or 2 (1)""";
  }

  @Override
  public Optional<String> demo() {
    return Optional.of("24ed@3,rate=3");
  }

  @Override
  public Emulator create(DeviceSpec spec) {
    spec.allowOnly(
        List.of("rate", "counters", "framing", "baud", "parity", "stopbits", "boardtype"));
    if (spec.address().isEmpty()) {
      throw new IllegalArgumentException("24ed needs an address from 0 to 255, as in 24ed@3");
    }
    Card24edEmulator fake =
        new Card24edEmulator(
            spec.address().getAsInt(),
            spec.option("framing").orElse(Card24edEmulator.USUAL_FRAMING));
    fake.setFormat(
        new LineFormat(
            spec.intOption("baud", 300, 115_200).orElse(9600),
            8,
            spec.parityOption("parity").orElse(LineFormat.Parity.NONE),
            spec.intOption("stopbits", 1, 2).orElse(1)));
    spec.intOption("boardtype", 0, 255).ifPresent(fake::setBoardType);
    int start = spec.intOption("counters", 0, 0xFF_FFFF).orElse(0);
    for (int input = 0; input < Card.CHANNELS; input++) {
      fake.setCounter(input, start);
    }
    new SpecNumbers(spec).rate(0, 500).ifPresent(rate -> fake.whenAttached(() -> run(fake, rate)));
    return fake;
  }

  private static void run(Card24edEmulator fake, double rate) {
    for (int input = 0; input < Card.CHANNELS; input++) {
      // A train's rate goes in steps of 0.00001 Hz, and one that rounds to zero stands still.
      fake.input(input).run(Math.round(rate / (input + 1) * 1e5) / 1e5);
    }
  }
}
