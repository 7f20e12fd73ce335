package io.github.modsys.ce2ar00;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.Point;
import io.github.modsys.Receipt;
import io.github.modsys.ce2ar00.protocol.Command;
import io.github.modsys.ce2ar00.protocol.CounterSetup;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;

/** A CE2AR00 as a {@link Device}. */
final class CounterView extends Device {
  private final Ce2ar00 counter;

  CounterView(Bus bus, Ce2ar00 counter, Point metres, Point preset) {
    super(bus, CounterSetup.MODEL, OptionalInt.empty(), List.of(metres, preset), List.of("reset"));
    this.counter = counter;
  }

  @Override
  public Optional<String> effectOf(String name) {
    return switch (name) {
      case "reset" -> Optional.of("Erases the length counted so far. The preset stays.");
      case "metres" -> Optional.of("Replaces the length counted so far with this one.");
      default -> Optional.empty();
    };
  }

  @Override
  protected Map<String, Object> readPoints(List<Point> wanted) {
    return Map.of("metres", counter.metres());
  }

  /**
   * Between the two commands, a count above the preset could stop the machine. A count of zero is
   * below any preset, so it goes first. Any other goes after the preset that is meant for it.
   */
  @Override
  protected Receipt writePoints(Map<String, Object> values) {
    List<Command> commands = new ArrayList<>();
    if (values.get("preset") instanceof BigDecimal preset) {
      commands.add(counter.presetCommand(preset));
    }
    if (values.get("metres") instanceof BigDecimal metres) {
      commands.add(metres.signum() == 0 ? 0 : commands.size(), counter.metresCommand(metres));
    }
    counter.send(commands);
    return Receipt.sent(
        commands.stream().map(Command::description).collect(Collectors.joining(", ")));
  }

  @Override
  protected Receipt performAction(String action) {
    counter.sendReset();
    return Receipt.sent("reset");
  }
}
