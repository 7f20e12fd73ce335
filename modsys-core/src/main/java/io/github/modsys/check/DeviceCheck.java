package io.github.modsys.check;

import io.github.modsys.Bus;
import io.github.modsys.CallInterruptedException;
import io.github.modsys.Device;
import io.github.modsys.Frame;
import io.github.modsys.FrameListener;
import io.github.modsys.LineFormat;
import io.github.modsys.ModSysException;
import io.github.modsys.PortException;
import io.github.modsys.Reading;
import io.github.modsys.check.Finding.Verdict;
import io.github.modsys.spi.DeviceSpec;
import io.github.modsys.spi.Examination;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Runs one device's check: collects its findings and its name, and puts its questions to the owner.
 */
final class DeviceCheck implements Examination {
  private static final String NAME_READS = "its name reads it";
  private static final int MOST_FRAMES = 8;
  private static final int LONGEST_VALUES = 140;
  private static final int MOST_TRIES = 3;

  private final Bus bus;
  private final String id;
  private final Map<String, String> options;
  private final Check.@Nullable Owner guide;
  private final Check.@Nullable Owner approver;
  private final Check.Listener listener;
  private final List<Finding> findings = new ArrayList<>();
  private final Set<String> advice = new LinkedHashSet<>();
  private final List<Frame> frames = new ArrayList<>();
  private final Map<String, Duration> portSettings = new HashMap<>();
  private Optional<Duration> allowedTimeout = Optional.empty();
  private boolean nameWithheld;

  DeviceCheck(
      Bus bus,
      String id,
      DeviceSpec spec,
      Check.@Nullable Owner guide,
      Check.@Nullable Owner approver,
      Check.Listener listener) {
    this.bus = bus;
    this.id = id;
    this.options = new LinkedHashMap<>(spec.options());
    this.guide = guide;
    this.approver = approver;
    this.listener = listener;
  }

  CheckedDevice run(Consumer<Examination> work) {
    Thread checking = Thread.currentThread();
    FrameListener collector =
        frame -> {
          if (checking.equals(Thread.currentThread())) {
            frames.add(frame);
          }
        };
    bus.addListener(collector);
    try {
      attempt("it answers throughout the check", () -> work.accept(this));
      if (!nameWithheld) {
        readByName();
      }
    } finally {
      bus.removeListener(collector);
    }
    return new CheckedDevice(
        id,
        nameWithheld ? null : name(),
        portSettings,
        allowedTimeout,
        findings,
        List.copyOf(advice));
  }

  @Override
  public void held(String assumption, String seen) {
    report(Verdict.HELD, assumption, seen);
  }

  @Override
  public void differs(String assumption, String seen) {
    report(Verdict.DIFFERS, assumption, seen);
  }

  @Override
  public void notTried(String assumption, String why) {
    report(Verdict.NOT_TRIED, assumption, why);
  }

  @Override
  public void advise(String words) {
    advice.add(words);
  }

  @Override
  public String name() {
    StringBuilder name = new StringBuilder(id);
    options.forEach((option, value) -> name.append(',').append(option).append('=').append(value));
    return name.toString();
  }

  @Override
  public void needs(String option, String value) {
    options.put(option, value);
  }

  @Override
  public void drop(String option) {
    options.remove(option);
  }

  @Override
  public void portNeeds(String setting, Duration least) {
    portSettings.put(setting, least);
  }

  @Override
  public void withholdName(String words) {
    nameWithheld = true;
    advise(words);
  }

  @Override
  public Optional<String> ask(String assumption, String question) {
    if (guide == null) {
      notTried(assumption, "it needs --guided");
      return Optional.empty();
    }
    Optional<String> answer = askOwner(guide, question);
    if (answer.isEmpty()) {
      notTried(assumption, "skipped");
    }
    return answer;
  }

  @Override
  public Optional<BigDecimal> askNumber(String assumption, String question) {
    for (int asked = 0; asked < MOST_TRIES; asked++) {
      String hint = asked == 0 ? "" : "Type the number alone, such as -12.50. ";
      // A display has no thousands separator, so either mark is the decimal point.
      Optional<String> typed =
          ask(assumption, hint + question)
              .map(text -> text.replace(',', '.').replace('\u2212', '-').replaceAll("^- +", "-"));
      if (typed.isEmpty() || typed.get().matches("[-+]?([0-9]{1,9}\\.?|[0-9]{0,9}\\.[0-9]{1,9})")) {
        return typed.map(BigDecimal::new);
      }
    }
    notTried(assumption, "no number was typed");
    return Optional.empty();
  }

  @Override
  public void experiment(String assumption, String change, Runnable experiment, Runnable putBack) {
    if (approver == null) {
      notTried(assumption, "it needs --allow-writes");
      return;
    }
    String question =
        change + " RELAYS MAY SWITCH, so make sure that the machine is safe. Type yes to go ahead.";
    if (!askOwner(approver, question).orElse("").matches("(?i)y|yes")) {
      notTried(assumption, "the owner did not say yes");
      return;
    }
    AtomicBoolean mustPutBack = new AtomicBoolean(true);
    Runnable putBackIfNeeded =
        () -> {
          if (mustPutBack.get()) {
            putBack.run();
          }
        };
    bus.turn(
        id,
        LineFormat.of(9600, LineFormat.Parity.NONE),
        "begin an experiment",
        turn -> {
          turn.beforeClosing(mustPutBack, putBackIfNeeded);
          return true;
        });
    try {
      attempt(assumption, experiment);
    } finally {
      putBack(putBack, change);
      mustPutBack.set(false);
    }
  }

  private void putBack(Runnable putBack, String change) {
    boolean interrupted = Thread.interrupted();
    try {
      putBack.run();
    } catch (ModSysException e) {
      if (Thread.currentThread().isInterrupted()) {
        putBack(putBack, change);
      } else {
        differs("what an experiment changed is put back", String.valueOf(e.getMessage()));
        advise("Look at the device, since this could not be undone: " + change);
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private void readByName() {
    Device device;
    try {
      device = Device.on(bus, name());
    } catch (IllegalArgumentException refusal) {
      differs(NAME_READS, name() + " is refused: " + refusal.getMessage());
      nameWithheld = true;
      return;
    }
    nameWithheld = !attempt(NAME_READS, () -> held(NAME_READS, values(device)));
    LineMeasurement measurement = new LineMeasurement(device, this);
    measurement.run(frames);
    allowedTimeout = measurement.allowedTimeout();
  }

  /**
   * Reads the device. It tries twice, since one failure on a poor line does not disprove the name.
   */
  private static String values(Device device) {
    Reading first = device.tryRead();
    first.failure().ifPresent(DeviceCheck::rethrowIfFatal);
    String all =
        (first.failure().isEmpty() ? first : device.read())
            .values().entrySet().stream().map(String::valueOf).collect(Collectors.joining(", "));
    return all.length() > LONGEST_VALUES
        ? all.substring(0, all.lastIndexOf(' ', LONGEST_VALUES) + 1) + "..."
        : all;
  }

  /** Rethrows a failure that must end the whole check. */
  static void rethrowIfFatal(ModSysException failure) {
    if (failure instanceof PortException || failure instanceof CallInterruptedException) {
      throw failure;
    }
  }

  /**
   * Returns whether the work succeeded. If the device failed, the assumption is reported as false.
   */
  private boolean attempt(String assumption, Runnable work) {
    try {
      work.run();
      return true;
    } catch (ModSysException e) {
      rethrowIfFatal(e);
      differs(assumption, String.valueOf(e.getMessage()));
      if (Thread.currentThread().isInterrupted()) {
        throw interrupted();
      }
      return false;
    }
  }

  private Optional<String> askOwner(Check.Owner owner, String question) {
    try {
      return owner.answer(id + ": " + question).map(String::strip);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw interrupted();
    }
  }

  private CallInterruptedException interrupted() {
    return new CallInterruptedException("The check of " + id + " was interrupted.");
  }

  private void report(Verdict verdict, String assumption, String detail) {
    List<Frame> last = frames.subList(Math.max(0, frames.size() - MOST_FRAMES), frames.size());
    Finding finding = new Finding(verdict, assumption, detail, last);
    frames.clear();
    findings.add(finding);
    listener.onFinding(id, finding);
  }
}
