package io.github.modsys.cli.output;

import io.github.modsys.Bus;
import io.github.modsys.Frame;
import io.github.modsys.check.Check;
import io.github.modsys.check.CheckedDevice;
import io.github.modsys.check.Finding;
import io.github.modsys.cli.options.PortSettings;
import io.github.modsys.cli.system.Host;
import io.github.modsys.server.commandline.TextFormats;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** Prints a check as it goes, for people or as JSON, and keeps the text for a report. */
public final class CheckOutput implements Check.Listener, AutoCloseable {
  private static final String INDENT = " ".repeat(13);
  private static final Duration BETWEEN_ESTIMATES = Duration.ofSeconds(30);

  private final Host host;
  private final boolean json;
  private final ProgressBar bar;
  private final StringBuilder text = new StringBuilder();
  private final List<String> untried = new ArrayList<>();
  private final boolean drawsBar;
  private Supplier<Instant> clock = () -> Instant.EPOCH;
  private TimeLeft timeLeft = new TimeLeft(Instant.EPOCH, 0);
  private Instant nextEstimate = Instant.MIN;
  private String device = "";
  private String trying = "";
  private boolean heardADevice;

  public CheckOutput(Host host, boolean json, boolean mayDraw) {
    this.host = host;
    this.json = json;
    this.drawsBar = mayDraw && host.errIsTerminal();
    this.bar = new ProgressBar(host.err(), drawsBar);
  }

  /** Begins a check on this bus, and returns its listener. */
  public Check.Listener on(Bus bus) {
    clock = bus::now;
    untried.clear();
    return this;
  }

  @Override
  public void onSearch(String step, int done, int total) {
    Instant now = clock.get();
    if (!step.equals(trying)) {
      note(step);
      trying = step;
      timeLeft = new TimeLeft(now, done);
      nextEstimate = now;
    }
    Optional<String> left = timeLeft.at(now, done, total).map(words -> words + " in this step");
    bar.show(done, total, left.orElse(""));
    if (!drawsBar && left.isPresent() && !now.isBefore(nextEstimate)) {
      host.err().println("  " + left.get());
      nextEstimate = now.plus(BETWEEN_ESTIMATES);
    }
  }

  @Override
  public void onUntried(String sentence) {
    untried.add(sentence);
  }

  @Override
  public void onFinding(String id, Finding finding) {
    heardADevice |= finding.verdict() == Finding.Verdict.HELD;
    if (!id.equals(device)) {
      print(id);
      device = id;
    }
    String verdict = ReadingText.left(finding.verdict().toString(), 11);
    print("  " + verdict + finding.assumption() + ": " + finding.detail());
    List<String> frames = frames(finding);
    int shown =
        switch (finding.verdict()) {
          case DIFFERS -> frames.size();
          case HELD -> 2;
          case NOT_TRIED -> 0;
        };
    frames.stream().skip(Math.max(0, frames.size() - shown)).forEach(each -> print(INDENT + each));
  }

  /** Tells whether any finding so far shows that a device answers. */
  public boolean heardADevice() {
    return heardADevice;
  }

  /** Prints a line on standard error, and keeps it for the report. */
  public void note(String words) {
    bar.erase();
    host.err().println(words);
    text.append(words).append('\n');
    device = "";
    trying = "";
  }

  /** Ends with what to fix, and the names and settings to use. */
  public void conclude(
      List<CheckedDevice> devices, String port, PortSettings settings, boolean thorough) {
    untried.forEach(this::note);
    if (!untried.isEmpty() && !devices.isEmpty()) {
      String searchMore = thorough ? "" : "add --thorough, or ";
      note("If a device is missing, " + searchMore + "name it, as in p211@5 or 24ed@3.");
    }
    if (devices.isEmpty()) {
      note(
          "No device was found. Check the power, and swap the A and B wires. If you know a model"
              + " and its address, name it, as in p211@5 or 24ed@3: the check then waits longer"
              + " for it, and tries more settings.");
    }
    if (devices.stream().anyMatch(each -> !each.advice().isEmpty())) {
      print("");
      print("To mend or to know:");
      devices.forEach(
          each -> each.advice().forEach(words -> print("  " + each.id() + ": " + words)));
    }
    Optional<String> timeout = allowedTimeout(devices);
    if (timeout.isPresent()) {
      print("");
      print("The measurements allow a timeout of " + timeout.get() + ", with a safe margin.");
    }
    List<String> names = devices.stream().flatMap(each -> each.spec().stream()).toList();
    if (!names.isEmpty()) {
      print("");
      print("To use:");
      String typed = port.contains(" ") ? '"' + port + '"' : port;
      print("  modsys read --port " + typed + settings.asOptions() + " " + String.join(" ", names));
    }
    if (json) {
      devices.forEach(each -> host.out().println(TextFormats.json(fields(each, port, settings))));
    }
  }

  /** Returns the timeout that suits all devices, such as 100ms, if each was measured. */
  public static Optional<String> allowedTimeout(List<CheckedDevice> devices) {
    if (devices.stream().anyMatch(device -> device.allowedTimeout().isEmpty())) {
      return Optional.empty();
    }
    return devices.stream()
        .flatMap(device -> device.allowedTimeout().stream())
        .max(Duration::compareTo)
        .map(longest -> longest.toMillis() + "ms");
  }

  /** Returns all that was printed, as text even where JSON was asked for. */
  public String text() {
    return text.toString();
  }

  @Override
  public void close() {
    bar.close();
  }

  private void print(String line) {
    bar.erase();
    text.append(line).append('\n');
    if (!json) {
      host.out().println(line);
    }
  }

  private static Map<String, Object> fields(
      CheckedDevice device, String port, PortSettings settings) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("device", device.id());
    device.spec().ifPresent(spec -> fields.put("spec", spec));
    fields.put("port", port);
    fields.put("settings", settings.asMap());
    fields.put("findings", device.findings().stream().map(CheckOutput::fields).toList());
    fields.put("advice", device.advice());
    allowedTimeout(List.of(device)).ifPresent(timeout -> fields.put("allowed_timeout", timeout));
    return fields;
  }

  private static Map<String, Object> fields(Finding finding) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("verdict", finding.verdict().toString());
    fields.put("assumption", finding.assumption());
    fields.put("detail", finding.detail());
    fields.put("frames", frames(finding));
    return fields;
  }

  private static List<String> frames(Finding finding) {
    return finding.frames().stream()
        .map(frame -> (frame.direction() == Frame.Direction.SENT ? "> " : "< ") + frame.hex())
        .toList();
  }
}
