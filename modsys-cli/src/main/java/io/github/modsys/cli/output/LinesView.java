package io.github.modsys.cli.output;

import io.github.modsys.Reading;
import io.github.modsys.cli.options.Targets;
import java.time.ZoneId;
import java.util.StringJoiner;

/** One line for each reading. It replaces the table where the output cannot be redrawn. */
public final class LinesView implements ReadingView {
  private final Targets targets;
  private final ZoneId zone;

  public LinesView(Targets targets, ZoneId zone) {
    this.targets = targets;
    this.zone = zone;
  }

  @Override
  public String show(Reading reading) {
    StringJoiner line = new StringJoiner("  ", "", System.lineSeparator());
    line.add(ReadingText.stamp(reading, zone)).add(targets.label(reading.device()));
    reading.failure().ifPresent(failure -> line.add("FAILED: " + failure.getMessage()));
    ReadingText.cells(reading).forEach(line::add);
    return line.toString();
  }
}
