package io.github.modsys.recording;

import io.github.modsys.LineFormat;
import io.github.modsys.Link;
import io.github.modsys.PortException;
import io.github.modsys.link.CallObserver;
import io.github.modsys.recording.Event.Kind;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** A recording's text, checked and sorted into the calls to each device. */
final class Recording {
  static final String MARK = "modsys-recording ";
  static final String HEADER = MARK + 1;
  static final long LARGEST = 100_000_000;

  private static final Pattern FORMAT = Pattern.compile("[0-9]{2,7} [78][NOE][12]");
  private static final Instant LATEST_START = Instant.parse("9999-01-01T00:00:00Z");

  /** What the link did during one call. The text of a {@code send} ends in its format. */
  record Call(long time, List<Event> events) {}

  Instant start = Instant.EPOCH;
  Link.Carries carries = Link.Carries.BYTES_AND_FORMAT;
  Optional<Duration> timeout = Optional.empty();
  Optional<Integer> retries = Optional.empty();

  /** Holds every event, for use of the link outside any call. */
  final Call whole = new Call(0, new ArrayList<>());

  final Map<String, Deque<Call>> callsByDevice = new TreeMap<>();

  /** The format in which the bus last listened to another master, if it did. */
  Optional<LineFormat> listenedAt = Optional.empty();

  long listenedUntil;

  private String format = "";
  private final Map<String, Call> latestCalls = new HashMap<>();
  private String device = "";
  private long latest;

  /** Throws a {@link PortException} that begins with the name if the file is no recording. */
  static Recording read(String name, Path file) {
    try {
      if (!Files.isRegularFile(file)) {
        throw new PortException(name + " names no file. Check the path.");
      }
      if (Files.size(file) > 2 * LARGEST) {
        throw new PortException(name + " is too large to be a recording.");
      }
      return parse(name, new String(Files.readAllBytes(file), StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new PortException(name + " could not be read (" + e + ").", e);
    }
  }

  static Recording parse(String name, String text) {
    // What follows the last line break was cut short, and could be mistaken for a shorter frame.
    Iterator<String> lines = text.substring(0, text.lastIndexOf('\n') + 1).lines().iterator();
    Recording recording = new Recording();
    boolean begun = false;
    for (int number = 1; lines.hasNext(); number++) {
      String line = lines.next().replace('\uFEFF', ' ').strip();
      try {
        if (!begun) {
          begun = isHeader(line);
        } else if (!line.isEmpty() && !line.startsWith("#")) {
          recording.add(Event.parse(line));
        }
      } catch (IllegalArgumentException | DateTimeParseException e) {
        throw new PortException(
            "%s cannot be played: in line %s, %s.".formatted(name, number, e.getMessage()), e);
      }
    }
    if (!begun) {
      throw new PortException(name + " is not a recording: it has no line \"" + HEADER + "\".");
    }
    return recording;
  }

  static String request(byte[] bytes, String format) {
    return Event.HEX.formatHex(bytes) + " at " + format;
  }

  static String word(Link.Carries carries) {
    return carries.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static boolean isHeader(String line) {
    if (line.matches(MARK + "[0-9]+") && !line.equals(HEADER)) {
      throw new IllegalArgumentException("\"" + line + "\" needs a newer release than this one");
    }
    return line.equals(HEADER);
  }

  private void add(Event event) {
    require(event.time() >= latest, "the time goes back");
    latest = event.time();
    String text = event.text();
    switch (event.kind()) {
      case START -> {
        start = Instant.parse(text);
        require(start.isBefore(LATEST_START), "the start is out of range");
      }
      case TIMEOUT -> {
        long nanos = Event.nanos(text);
        require(nanos >= 1_000_000 && nanos <= 60_000_000_000L, "the timeout is not 0.001 to 60");
        timeout = Optional.of(Duration.ofNanos(nanos));
      }
      case RETRIES -> {
        require(text.matches("[0-9]{1,2}|100"), "the retries are not 0 to 100");
        retries = Optional.of(Integer.parseInt(text));
      }
      case CARRIES -> carries = carriesIn(text);
      case CALL -> {
        device = text.split(": ", 2)[0];
        // All listening is one call, which is played by its times.
        if (!device.equals(CallObserver.LISTENER) || !latestCalls.containsKey(device)) {
          latestCalls.put(device, new Call(event.time(), new ArrayList<>()));
        }
      }
      case RESUME -> {
        require(latestCalls.containsKey(text), "no call to this device has begun");
        device = text;
      }
      case FORMAT -> {
        require(FORMAT.matcher(text).matches(), "a format such as 9600 8O1 is missing");
        if (device.equals(CallObserver.LISTENER) && !text.equals(format)) {
          // The search for the format has tried another one, so the earlier bytes were unreadable.
          Objects.requireNonNull(latestCalls.get(device)).events().clear();
        }
        format = text;
        keep(event);
      }
      case SEND -> {
        require(!format.isEmpty(), "a format must come before the first send");
        keep(new Event(event.time(), Kind.SEND, request(bytesIn(text), format)));
      }
      case HEAR -> keep(new Event(event.time(), Kind.HEAR, Event.HEX.formatHex(bytesIn(text))));
      case OPEN, QUIET, REFUSED, LOST, ADVICE -> keep(event);
    }
  }

  private void keep(Event event) {
    whole.events().add(event);
    Call call = latestCalls.get(device);
    if (call != null) {
      if (!event.isPreparation() && call.events().stream().allMatch(Event::isPreparation)) {
        callsByDevice.computeIfAbsent(device, unused -> new ArrayDeque<>()).add(call);
      }
      call.events().add(event);
    }
    if (device.equals(CallObserver.LISTENER) && !format.isEmpty()) {
      listenedAt = Optional.of(formatIn(format));
      listenedUntil = event.time();
    }
  }

  private static LineFormat formatIn(String text) {
    int space = text.indexOf(' ');
    return new LineFormat(
        Integer.parseInt(text.substring(0, space)),
        text.charAt(space + 1) - '0',
        switch (text.charAt(space + 2)) {
          case 'O' -> LineFormat.Parity.ODD;
          case 'E' -> LineFormat.Parity.EVEN;
          default -> LineFormat.Parity.NONE;
        },
        text.charAt(space + 3) - '0');
  }

  private static byte[] bytesIn(String text) {
    try {
      require(!text.isEmpty(), "no bytes");
      return Event.HEX.parseHex(text);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("the bytes are not written like F0 11 85 BC", e);
    }
  }

  private static Link.Carries carriesIn(String text) {
    for (Link.Carries each : Link.Carries.values()) {
      if (word(each).equals(text)) {
        return each;
      }
    }
    throw new IllegalArgumentException("a link carries bytes-and-format, bytes or modbus-frames");
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new IllegalArgumentException(otherwise);
    }
  }
}
