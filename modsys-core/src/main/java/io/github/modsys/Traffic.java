package io.github.modsys;

import io.github.modsys.LineFormat.Parity;
import io.github.modsys.common.Instants;
import io.github.modsys.common.Listeners;
import io.github.modsys.link.ForwardingLink;
import io.github.modsys.link.SerialLink;
import io.github.modsys.listening.LineListener;
import io.github.modsys.listening.Overheard;
import io.github.modsys.recording.ReplayLink;
import io.github.modsys.spi.Ranges;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Hears what another Modbus RTU master does on a line, and finds its speed and parity. It never
 * sends. To get that master's values as readings, use {@link Bus.Builder#listenOnly} instead.
 *
 * <pre>{@code
 * Traffic.on(bus).follow(Duration.ofMinutes(1), System.out::println);
 * }</pre>
 */
public final class Traffic {
  /** Long enough for a master that asks once a second. */
  private static final long TIME_PER_FORMAT = Duration.ofMillis(1_100).toNanos();

  /** Each round of a search takes twice as long as the one before, up to this many times. */
  private static final int MOST_DOUBLINGS = 3;

  /** So many bytes without a frame suggest another format. */
  private static final int UNREADABLE_BYTES = 48;

  /** Noise passes the checksum now and then, but hardly twice. */
  private static final int FRAMES_FOR_PROOF = 2;

  private final Bus bus;
  private final Link link;
  private final Queue<Overheard> unreported = new ConcurrentLinkedQueue<>();
  private Consumer<Exchange> listener = exchange -> {};
  private List<Integer> speeds = List.of(9600, 19200, 4800, 2400, 1200, 38400, 57600, 115200);
  private List<Parity> parities = List.of(Parity.ODD, Parity.EVEN, Parity.NONE);
  private volatile @Nullable LineFormat found;
  private volatile boolean cancelled;

  // How many the bus had heard in all, when it last read the line.
  private long bytes;
  private long frames;

  private Traffic(Bus bus) {
    this.bus = bus;
    this.link = bus.line().link();
  }

  /** Returns the traffic on a bus's line. Nothing else should be sending on that bus. */
  public static Traffic on(Bus bus) {
    return new Traffic(Objects.requireNonNull(bus, "bus"));
  }

  /** Sets the speeds to try, in this order. By default they are 9600, and 1200 to 115200. */
  public Traffic speeds(int... bauds) {
    Ranges.check("the number of speeds", bauds.length, 1, 32);
    speeds = Arrays.stream(bauds).mapToObj(baud -> LineFormat.of(baud, Parity.ODD).baud()).toList();
    return this;
  }

  /** Tries only this parity. */
  public Traffic parity(Parity parity) {
    parities = List.of(parity);
    return this;
  }

  /** From any thread: makes {@link #follow} return. */
  public void cancel() {
    cancelled = true;
  }

  /**
   * Returns the format in which {@link #follow} listens. It is empty during the search, and where a
   * serial server sets the format.
   */
  public Optional<LineFormat> format() {
    return setsFormat() ? Optional.ofNullable(found) : Optional.empty();
  }

  /** Tells whether the parity of {@link #format} is the line's. A pseudo-terminal has none. */
  public boolean knowsParity() {
    return setsFormat()
        && replay().isEmpty()
        && !(ForwardingLink.innermost(link) instanceof SerialLink port && port.isPseudoTerminal());
  }

  /**
   * Makes sure that no other master uses the line, before this bus sends. It listens for about two
   * seconds at the first speed. If it hears only unreadable bytes, it tries the other speeds too.
   * It returns at once behind a Modbus TCP gateway, which does not forward such frames, and on a
   * recording in which the bus did not listen.
   *
   * @throws BadReplyException if it hears a request, or a reply to someone else's
   */
  public void requireNoOtherMaster() {
    if (link.carries() == Link.Carries.MODBUS_FRAMES
        || replay().filter(played -> played.listenedAt().isEmpty()).isPresent()) {
      return;
    }
    List<LineFormat> formats = openAndListFormats();
    long unreadable = bytes + UNREADABLE_BYTES / 4;
    for (LineFormat format : formats) {
      boolean firstSpeed = format.baud() == formats.get(0).baud();
      if (!firstSpeed && bytes < unreadable) {
        return;
      }
      long end = endOf(firstSpeed ? firstListeningTime(format) : TIME_PER_FORMAT);
      if (hearsFrames(1, format, end, firstSpeed ? Integer.MAX_VALUE : UNREADABLE_BYTES)) {
        throw new BadReplyException(
            ("Another master is using %s, so nothing was sent. A line can have only one master."
                    + " `modsys listen --port %1$s` shows what it reads, without sending.")
                .formatted(bus.name()));
      }
    }
  }

  /**
   * Finds the format, and then gives each exchange to the listener, on this thread. It returns when
   * the time is up, after {@link #cancel}, or at the end of a recording.
   *
   * @param time up to 100 years
   * @throws IllegalArgumentException behind a Modbus TCP gateway, which forwards no such frames
   * @throws PortException if the port fails
   */
  public void follow(Duration time, Consumer<Exchange> listener) {
    Ranges.check("the time to listen", time, Duration.ZERO, Duration.ofDays(36_500));
    Bus.refuseGateway(link);
    List<LineFormat> formats = openAndListFormats();
    long end = Instants.earlier(link.nanoTime() + time.toNanos(), endOf(time.toNanos()));
    this.listener = listener;
    Consumer<Overheard> subscriber = unreported::add;
    Listeners<Consumer<Overheard>> subscribers =
        look(formats.get(0), false, LineListener::subscribers);
    subscribers.add(subscriber);
    try {
      LineFormat format = formats.size() == 1 ? formats.get(0) : search(formats, end);
      if (format != null) {
        found = bus.listensOnly() ? bus.line().listenAt(format) : format;
        hearsFrames(Integer.MAX_VALUE, found, end, Long.MAX_VALUE);
      }
    } finally {
      subscribers.remove(subscriber);
    }
  }

  @Override
  public String toString() {
    return "traffic on " + bus.name();
  }

  /** Opens the port, and returns the formats that are worth trying on it. */
  private List<LineFormat> openAndListFormats() {
    LineFormat fixed =
        replay().flatMap(ReplayLink::listenedAt).orElse(bus.line().listeningFormat());
    LineFormat first = fixed != null ? fixed : LineFormat.of(speeds.get(0), parities.get(0));
    look(first, false, heard -> true);
    if (fixed != null || !setsFormat()) {
      return List.of(first);
    }
    List<Parity> tried = knowsParity() ? parities : parities.subList(0, 1);
    return speeds.stream()
        .flatMap(baud -> tried.stream().map(parity -> LineFormat.of(baud, parity)))
        .toList();
  }

  /** ModSystems devices use a parity, so the format without one gets less time. */
  private long firstListeningTime(LineFormat format) {
    if (!knowsParity() || parities.size() == 1) {
      return 2 * TIME_PER_FORMAT;
    }
    return format.parity() == Parity.NONE ? TIME_PER_FORMAT / 4 : TIME_PER_FORMAT;
  }

  /** Tries the formats in turn, and returns the first that brings frames. */
  private @Nullable LineFormat search(List<LineFormat> formats, long end) {
    for (int step = 0; !isOver(end); step++) {
      LineFormat format = formats.get(step % formats.size());
      int doublings = Math.min(step / formats.size(), MOST_DOUBLINGS);
      // A wrong parity can hide all bytes. On a link without parity, silence means a slow master.
      long time = TIME_PER_FORMAT << (knowsParity() ? doublings : MOST_DOUBLINGS);
      if (hearsFrames(
          FRAMES_FOR_PROOF,
          format,
          Instants.earlier(end, endOf(time)),
          UNREADABLE_BYTES << doublings)) {
        return format;
      }
    }
    return null;
  }

  /** Listens for so many frames, and tells whether they came before the end or the byte limit. */
  private boolean hearsFrames(int count, LineFormat format, long end, long mostBytes) {
    long framesBefore = frames;
    long bytesBefore = bytes;
    while (frames - framesBefore < count && bytes - bytesBefore < mostBytes && !isOver(end)) {
      look(format, true, heard -> true);
    }
    if (frames - framesBefore < count) {
      look(format, false, LineListener::loseSync);
    }
    return frames - framesBefore >= count;
  }

  /** Returns the instant after this time. A recording is always played to its own end. */
  private long endOf(long nanos) {
    return replay().map(ReplayLink::listenedUntil).orElse(link.nanoTime() + nanos);
  }

  private boolean isOver(long end) {
    return cancelled || link.nanoTime() - end >= 0;
  }

  private <T> T look(LineFormat format, boolean paced, Function<LineListener, T> work) {
    T result =
        LineListener.look(
            bus.line(),
            format,
            "listen",
            paced,
            heard -> {
              T done = work.apply(heard);
              bytes = heard.bytesHeard();
              frames = heard.framesHeard();
              return done;
            });
    for (Overheard heard = unreported.poll(); heard != null; heard = unreported.poll()) {
      listener.accept(new Exchange(heard, link));
    }
    return result;
  }

  private boolean setsFormat() {
    return link.carries() == Link.Carries.BYTES_AND_FORMAT;
  }

  private Optional<ReplayLink> replay() {
    return ForwardingLink.innermost(link) instanceof ReplayLink played
        ? Optional.of(played)
        : Optional.empty();
  }
}
