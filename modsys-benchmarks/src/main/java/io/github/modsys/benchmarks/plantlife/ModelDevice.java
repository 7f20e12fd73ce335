package io.github.modsys.benchmarks.plantlife;

import io.github.modsys.Bus;
import io.github.modsys.Device;
import io.github.modsys.Point;
import io.github.modsys.Receipt;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/** Names the model's points. The model makes its readings itself, so nothing is ever sent. */
final class ModelDevice extends Device {
  private static final long UINT32 = 0xFFFF_FFFFL;

  ModelDevice(Bus unopened, Kind kind) {
    super(unopened, "model", OptionalInt.of(1), List.of(count(kind), preset()), List.of("reset"));
  }

  private static Point count(Kind kind) {
    Point unsigned = Point.number("count", Point.Role.MAIN, 0, UINT32);
    return switch (kind) {
      case CARD -> unsigned.risingOnly(Plant.CARD_LAP);
      case METER -> unsigned;
      default -> Point.number("count", Point.Role.MAIN, Integer.MIN_VALUE, Integer.MAX_VALUE);
    };
  }

  private static Point preset() {
    return Point.number("preset", Point.Role.PRESET, 0, Integer.MAX_VALUE);
  }

  @Override
  protected Map<String, Object> readPoints(List<Point> wanted) {
    throw new UnsupportedOperationException("the model has no line");
  }

  @Override
  protected Receipt writePoints(Map<String, Object> values) {
    throw new UnsupportedOperationException("the model has no line");
  }

  @Override
  protected Receipt performAction(String action) {
    throw new UnsupportedOperationException("the model has no line");
  }
}
