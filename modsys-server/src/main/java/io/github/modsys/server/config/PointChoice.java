package io.github.modsys.server.config;

import io.github.modsys.Device;
import io.github.modsys.Point;
import io.github.modsys.server.text.Names;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The points of a device that the plant polls and shows, with the unit and the names that the plant
 * file gives them.
 *
 * @param unit the unit of what the device counts; empty to keep the driver's own
 * @param inputNames the names of the elements of its lists, from the first; an empty text leaves
 *     one unnamed
 */
public record PointChoice(Device device, List<Point> chosen, String unit, List<String> inputNames) {
  /** The name of a list's element: the list's name, and the index. */
  public static final Pattern ELEMENT = Pattern.compile("(.+)\\[([0-9]+)]");

  private static final int MAX_UNIT_LENGTH = 16;

  static PointChoice all(Device device) {
    return new PointChoice(device, device.points(), "", List.of());
  }

  PointChoice only(List<String> names) {
    // A list is read whole, so an element such as counters[5] stands for its list.
    List<Point> named =
        names.stream()
            .map(name -> device.point(device.point(name).name().replaceFirst("\\[.*", "")))
            .toList();
    if (named.stream().noneMatch(Point::isReadable)) {
      throw new IllegalArgumentException("points must name at least one point that can be read");
    }
    return new PointChoice(
        device, device.points().stream().filter(named::contains).toList(), unit, inputNames);
  }

  /** Adds the points that production needs in each reading. */
  PointChoice and(List<String> needed) {
    return needed.isEmpty()
        ? this
        : only(Stream.concat(chosen.stream().map(Point::name), needed.stream()).toList());
  }

  /**
   * Adds the points that are needed, and of a list only the needed elements.
   *
   * @param keepChosen whether the user has chosen points. If not, only the needed ones are polled
   */
  PointChoice andElements(List<String> needed, boolean keepChosen) {
    List<Point> points = new ArrayList<>();
    for (Point point : device.points()) {
      if (needed.contains(point.name())
          || (chosen.contains(point) && (keepChosen || !point.isReadable()))) {
        points.add(point);
      } else {
        IntStream.range(0, point.length().orElse(0))
            .mapToObj(index -> element(point, index))
            .filter(element -> needed.contains(element.name()))
            .forEach(points::add);
      }
    }
    return new PointChoice(device, points, unit, inputNames);
  }

  /** Returns one element of a list. */
  public Point element(Point list, int index) {
    return device.point(list.name() + "[" + index + "]");
  }

  /** Returns the plant's name for a point that is an element of a list, or else the point's own. */
  public String nameOf(Point point) {
    Matcher element = ELEMENT.matcher(point.name());
    String input = element.matches() ? inputName(Integer.parseInt(element.group(2))) : "";
    return input.isEmpty() ? point.name() : input;
  }

  PointChoice withUnit(String text) {
    if (text.isBlank() || text.length() > MAX_UNIT_LENGTH || !text.equals(Names.printable(text))) {
      throw new IllegalArgumentException(
          "unit must be 1 to " + MAX_UNIT_LENGTH + " characters, such as \"m\"");
    }
    if (device.points().stream().noneMatch(PointChoice::takesUnit)) {
      throw new IllegalArgumentException(device.id() + " has no count or preset that lacks a unit");
    }
    return new PointChoice(device, chosen, text.strip(), inputNames);
  }

  PointChoice withInputNames(List<String> given) {
    int inputs =
        device.points().stream().mapToInt(point -> point.length().orElse(0)).max().orElse(0);
    if (given.size() > inputs) {
      throw new IllegalArgumentException(
          "%s has %s numbered inputs, and input_names names %s"
              .formatted(device.id(), inputs, given.size()));
    }
    List<String> names =
        given.stream().map(name -> name.isEmpty() ? name : Names.check(name)).toList();
    for (String name : names) {
      if (!name.isEmpty() && Collections.frequency(names, name) > 1) {
        throw new IllegalArgumentException("two inputs are named \"" + name + "\"");
      }
    }
    return new PointChoice(device, chosen, unit, names);
  }

  /**
   * Returns the names of the points that a poll reads, or none for all of them. A bus that only
   * listens then takes whichever it hears.
   */
  public String[] polled() {
    if (chosen.equals(device.points())) {
      return new String[0];
    }
    return chosen.stream().filter(Point::isReadable).map(Point::name).toArray(String[]::new);
  }

  /** Returns a point's unit, or an empty text. */
  public String unitOf(Point point) {
    return takesUnit(point) ? unit : point.unit().orElse("");
  }

  /** Returns the name of a list's element, or an empty text. */
  public String inputName(int index) {
    return index < inputNames.size() ? inputNames.get(index) : "";
  }

  /** A unit that the driver knows cannot be replaced, because the number would not be converted. */
  private static boolean takesUnit(Point point) {
    boolean counts =
        point.role() == Point.Role.MAIN
            || point.role() == Point.Role.PRESET
            || point.risingLap().isPresent();
    return counts && point.type() == Point.Type.NUMBER && point.unit().isEmpty();
  }
}
