package io.github.modsys.cli.command;

import io.github.modsys.Device;
import io.github.modsys.PollListener;
import io.github.modsys.Poller;
import io.github.modsys.Reading;
import io.github.modsys.cli.options.ModelNames;
import io.github.modsys.cli.options.TargetOptions;
import io.github.modsys.cli.options.Targets;
import io.github.modsys.cli.options.WholeNumbers;
import io.github.modsys.cli.output.CsvView;
import io.github.modsys.cli.output.LinesView;
import io.github.modsys.cli.output.NotePrinter;
import io.github.modsys.cli.output.ReadingView;
import io.github.modsys.cli.output.TableView;
import io.github.modsys.cli.system.Exit;
import io.github.modsys.cli.system.Host;
import io.github.modsys.spi.Durations;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Reads devices again and again, until Ctrl-C.",
      "A failed reading is shown as such, and the device is tried again, up to 3 s apart. An"
          + " adapter that is unplugged is opened again when it is back."
    },
    customSynopsis = "modsys watch (--port PORT | --plant FILE) DEVICE... [OPTION...]",
    footer = {
      "Examples:",
      "  modsys watch --port /dev/ttyUSB0 p211@240 c113@7",
      "  modsys watch --port /dev/ttyUSB0 p211@240 --every 1s --format csv > shift.csv"
    })
final class WatchCommand implements Subcommand.OnDevices {
  /** In lower case, since that is how the help and the messages name them. */
  enum Format {
    table,
    csv,
    jsonl
  }

  @Mixin private TargetOptions where = new TargetOptions();

  @Option(
      names = "--every",
      paramLabel = "TIME",
      order = 1,
      description = "The time between readings of a device (500ms). 0 is as fast as possible.")
  private String every = "500ms";

  @Option(
      names = "--count",
      paramLabel = "N",
      order = 2,
      description = "Ends after this many readings of each device, with status 1 if any failed.")
  private @Nullable String count;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      order = 3,
      description = "${COMPLETION-CANDIDATES} (table).")
  private Format format = Format.table;

  @Option(
      names = "--decimal-comma",
      order = 4,
      description = "Writes CSV as 9,10 between semicolons, for a Spanish or German spreadsheet.")
  private boolean decimalComma;

  @Parameters(
      arity = "1..*",
      paramLabel = "DEVICE",
      completionCandidates = ModelNames.class,
      description = TargetOptions.DEVICE_HELP)
  private List<String> specs = new ArrayList<>();

  @Override
  public int run(Host host) throws InterruptedException {
    Duration period = Durations.parse("--every", every);
    if (period.compareTo(Duration.ofDays(1)) > 0) {
      throw new IllegalArgumentException("--every must be at most 24h, not " + every);
    }
    if (decimalComma && format != Format.csv) {
      throw new IllegalArgumentException("--decimal-comma needs --format csv");
    }
    long limit =
        count == null ? Long.MAX_VALUE : WholeNumbers.parse("--count", count, 1, Integer.MAX_VALUE);

    Watch watch;
    try (Targets targets = where.open(host, specs, device -> {});
        Poller poller = new Poller()) {
      watch = new Watch(host, view(host, targets), poller, targets, limit);
      host.onStop(watch.end::countDown);
      watch.begin(period);
      host.await(watch.end);
    }
    return count != null && watch.anyFailed ? Exit.FAILED : Exit.DONE;
  }

  private ReadingView view(Host host, Targets targets) {
    String ports =
        targets.devices().stream()
            .map(device -> device.bus().name())
            .distinct()
            .collect(Collectors.joining(", "));
    return switch (format) {
      case csv -> new CsvView(targets, host.zone(), decimalComma);
      case jsonl -> reading -> targets.json(reading) + System.lineSeparator();
      case table ->
          host.outIsScreen() && !(where.traces() && host.errIsTerminal())
              ? new TableView(ports + ", every " + every + ". Ctrl-C ends.", targets, host.zone())
              : new LinesView(targets, host.zone());
    };
  }

  /** Prints on the polling threads, so a slow reader slows the polls and no row is dropped. */
  private static final class Watch implements PollListener {
    private final Host host;
    private final ReadingView view;
    private final Poller poller;
    private final Targets targets;
    private final NotePrinter notes;
    private final Map<Device, Long> left = new HashMap<>();
    private final CountDownLatch end = new CountDownLatch(1);
    private volatile boolean anyFailed;

    Watch(Host host, ReadingView view, Poller poller, Targets targets, long limit) {
      this.host = host;
      this.view = view;
      this.poller = poller;
      this.targets = targets;
      this.notes = new NotePrinter(targets, this::note);
      targets.devices().forEach(device -> left.put(device, limit));
    }

    void begin(Duration period) {
      print(view.begin());
      poller.addListener(this);
      targets.devices().forEach(device -> poller.poll(device, period, targets.pointsOf(device)));
    }

    @Override
    public synchronized void onReading(Reading reading) {
      if (end.getCount() == 0) {
        return;
      }
      Device device = reading.device();
      if (reading.failure().isPresent()) {
        anyFailed = true;
      }
      notes.printNew(reading);
      print(view.show(reading));
      if (left.merge(device, -1L, Long::sum) == 0) {
        poller.remove(device);
        left.remove(device);
      }
      if (left.isEmpty()) {
        end.countDown();
      }
    }

    @Override
    public synchronized void onPeriodMissed(Device device, Duration asked, Duration achieved) {
      note(
          "%s is read every %s ms: the %s is too slow for %s ms."
              .formatted(
                  targets.label(device),
                  achieved.toMillis(),
                  device.bus().listensOnly() ? "other master" : "line",
                  asked.toMillis()));
    }

    private void note(String note) {
      host.err().println(note);
      if (view instanceof TableView table) {
        table.note(note);
      }
    }

    private void print(String text) {
      host.out().print(text);
      if (host.out().checkError()) { // This flushes too.
        end.countDown();
      }
    }
  }
}
