package io.github.modsys.check;

import io.github.modsys.BadReplyException;
import io.github.modsys.Bus;
import io.github.modsys.Frame;
import io.github.modsys.FrameListener;
import io.github.modsys.LineFormat;
import io.github.modsys.Link;
import io.github.modsys.ModSysException;
import io.github.modsys.Scan;
import io.github.modsys.drivers.Drivers;
import io.github.modsys.modsystems.codec.Codec;
import io.github.modsys.spi.DeviceSpec;
import io.github.modsys.spi.DriverProvider;
import io.github.modsys.spi.Turn;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListSet;

/**
 * Finds out what is on a line of which nothing is known. The slow steps run only if nothing was
 * found, or on request.
 */
final class Search {
  /** What answers at one address. */
  sealed interface Candidate {}

  /** A device for a driver to check. */
  record Named(String spec) implements Candidate {}

  /** Something that no driver recognises, or that several do. */
  record Unknown(int address, String seen) implements Candidate {}

  private static final System.Logger LOG = System.getLogger(Search.class.getName());
  private static final int FACTORY_ADDRESS = 240;
  private static final int[] SLOW_SPEEDS = {4800, 2400, 1200};
  private static final int LAST_LOW_ADDRESS = 31;

  /**
   * A device without an address is asked twice. If it is missed, it receives the requests of other
   * protocols, which it may take for commands.
   */
  private static final int TRIES_WITHOUT_ADDRESS = 2;

  /** After so many garbled answers in a row, the line is at fault and the search ends. */
  private static final int MOST_GARBLED = 16;

  private final Bus bus;
  private final Check.Listener listener;
  private final Collection<DriverProvider> drivers = Drivers.all().values();
  private final Map<Integer, Candidate> candidates = new TreeMap<>();
  private final Map<Integer, String> speedOptions = new HashMap<>();
  private final Duration timeout;
  private boolean lineIsGarbled;

  Search(Bus bus, Check.Listener listener) {
    this.bus = bus;
    this.listener = listener;
    LineFormat any = LineFormat.of(9600, LineFormat.Parity.NONE);
    this.timeout = bus.turn("check", any, "begin a search", Turn::timeout);
  }

  List<Candidate> run(boolean thorough) {
    // This is first, since a device without an address would take some bytes of a scan for
    // commands.
    for (int round = 0; round < TRIES_WITHOUT_ADDRESS; round++) {
      listener.onSearch(
          step(1)
              + "looking for a device that has the port to itself. If you know that it is a CE2AR00, stop"
              + " and name it: if it does not answer, the rest of the search could reset it.",
          round,
          TRIES_WITHOUT_ADDRESS);
      for (DriverProvider driver : drivers) {
        Optional<String> alone = driver.find(bus, DeviceSpec.parse(driver.model()), timeout);
        if (alone.isPresent()) {
          return List.of(new Named(alone.get()));
        }
      }
    }
    String asking = "asking each address for a ModSystems identity";
    scan(step(2) + asking + (setsFormat() ? ", at 9600 baud." : "."), Scan.on(bus), 9600);
    if (!candidates.containsKey(FACTORY_ADDRESS) && !lineIsGarbled) {
      scan("", Scan.on(bus).addresses(FACTORY_ADDRESS, FACTORY_ADDRESS), SLOW_SPEEDS);
      askDrivers(FACTORY_ADDRESS);
    }
    if (setsFormat() && runsSlowSteps(thorough)) {
      scan(step(3) + asking + ", at 4800, 2400 and 1200 baud.", Scan.on(bus), SLOW_SPEEDS);
    } else if (setsFormat()) {
      listener.onUntried(
          "Speeds of a P211 that were not tried at every address: 4800, 2400 and 1200 baud.");
    }
    String modelsWithoutIdentity = "a 24ED, or a P211 or C113 that gives no identity";
    if (runsSlowSteps(thorough)) {
      String words =
          step(steps())
              + "asking addresses 0 to "
              + LAST_LOW_ADDRESS
              + " for "
              + modelsWithoutIdentity
              + ".";
      for (int address = 0; address <= LAST_LOW_ADDRESS; address++) {
        listener.onSearch(words, address, LAST_LOW_ADDRESS + 1);
        askDrivers(address);
      }
      listener.onUntried(
          "Addresses above "
              + LAST_LOW_ADDRESS
              + " were not tried for "
              + modelsWithoutIdentity
              + ".");
    } else {
      listener.onUntried("The search did not look for " + modelsWithoutIdentity + ".");
    }
    return List.copyOf(candidates.values());
  }

  private boolean runsSlowSteps(boolean thorough) {
    return candidates.isEmpty() || (thorough && !lineIsGarbled);
  }

  private String step(int number) {
    return "Step " + number + " of at most " + steps() + ": ";
  }

  private int steps() {
    return setsFormat() ? 4 : 3;
  }

  private boolean setsFormat() {
    return bus.carries() == Link.Carries.BYTES_AND_FORMAT;
  }

  private boolean isBehindGateway() {
    return bus.carries() == Link.Carries.MODBUS_FRAMES;
  }

  /**
   * Returns the timeout for one address. A gateway gets the full one, or our requests would queue
   * up while it waits for an absent device.
   */
  private Duration shortTimeout() {
    return isBehindGateway() ? timeout : timeoutTimes(0.25);
  }

  private Duration timeoutTimes(double factor) {
    return Duration.ofMillis((long) Math.max(1, Math.min(60_000, factor * timeout.toMillis())));
  }

  /** Scans with a short timeout, and then asks with a long one wherever any bytes came back. */
  private void scan(String words, Scan scan, int... speeds) {
    ScanResults results = new ScanResults(scan, words);
    bus.addListener(results);
    try {
      scan.speeds(speeds).timeout(shortTimeout()).addListener(results).run();
    } finally {
      bus.removeListener(results);
    }
    for (int address : results.answered) {
      if (!lineIsGarbled && !candidates.containsKey(address) && !isBehindGateway()) {
        Scan again = Scan.on(bus).addresses(address, address).speeds(speeds);
        again.timeout(timeoutTimes(10)).addListener(new ScanResults(again, "")).run();
      }
      if (!lineIsGarbled) {
        askDrivers(address);
      }
    }
  }

  /** Lets each driver look for its model at an address whose device is not known yet. */
  private void askDrivers(int address) {
    if (candidates.get(address) instanceof Named) {
      return;
    }
    Duration allowed = candidates.containsKey(address) ? timeout : shortTimeout();
    List<String> matches = new ArrayList<>();
    for (DriverProvider driver : drivers) {
      try {
        String name = driver.model() + "@" + address + speedOptions.getOrDefault(address, "");
        driver.find(bus, DeviceSpec.parse(name), allowed).ifPresent(matches::add);
      } catch (IllegalArgumentException notAtThisSpeed) {
        LOG.log(System.Logger.Level.DEBUG, "{0} is not tried", driver.model());
      } catch (BadReplyException e) {
        candidates.put(address, new Unknown(address, String.valueOf(e.getMessage())));
      }
    }
    if (matches.size() == 1) {
      candidates.put(address, new Named(matches.get(0)));
    } else if (matches.size() > 1) {
      candidates.put(address, new Unknown(address, "it could be " + String.join(" or ", matches)));
    }
  }

  /** Keeps what a scan finds, and notes the addresses from which any bytes came. */
  private final class ScanResults implements Scan.Listener, FrameListener {
    private final Scan scan;
    private final String words;
    private final SortedSet<Integer> answered = new ConcurrentSkipListSet<>();
    private int garbledInARow;
    private boolean garbled;
    private String request = "";

    ScanResults(Scan scan, String words) {
      this.scan = scan;
      this.words = words;
    }

    @Override
    public void onProgress(int done, int total) {
      garbledInARow = garbled ? garbledInARow + 1 : 0;
      garbled = false;
      if (!words.isEmpty()) {
        listener.onSearch(words, done, total);
      }
    }

    @Override
    public void onFound(Scan.Found found) {
      // A port that ignores speeds, as a pseudo-terminal does, shows each device at all of them.
      if (candidates.get(found.address()) instanceof Named) {
        return;
      }
      Candidate unknown = new Unknown(found.address(), "its identity is " + found.identity());
      candidates.put(found.address(), found.spec().<Candidate>map(Named::new).orElse(unknown));
      answered.add(found.address());
      if (found.format().baud() != 9600 && setsFormat()) {
        speedOptions.put(found.address(), ",baud=" + found.format().baud());
      }
    }

    @Override
    public void onUnreadable(int address, ModSysException failure) {
      answered.add(address);
      garbled = failure instanceof BadReplyException;
      if (garbled && garbledInARow == MOST_GARBLED) {
        lineIsGarbled = true;
        scan.cancel();
      }
      // Noise does not prove that a device is there, and a gateway may refuse every address.
      if (lineIsGarbled || !(garbled || isBehindGateway())) {
        candidates.putIfAbsent(address, new Unknown(address, String.valueOf(failure.getMessage())));
      }
    }

    /** Notices the late identity of a slow device, which arrives while another address is asked. */
    @Override
    public void onFrame(Frame frame) {
      byte[] bytes = frame.bytes();
      if (frame.direction() == Frame.Direction.SENT) {
        request = frame.hex();
      } else if (bytes.length > 1
          && bytes[0] != 0
          && bytes[1] == Codec.IDENTIFY
          && !request.startsWith(frame.hex())) {
        answered.add(bytes[0] & 0xFF);
      }
    }
  }
}
