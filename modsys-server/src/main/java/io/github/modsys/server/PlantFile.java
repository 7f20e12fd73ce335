package io.github.modsys.server;

import io.github.modsys.Bus;
import io.github.modsys.DirectionControl;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.tomlj.Toml;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlTable;

/** The keys of a plant file, and what each means. */
final class PlantFile {
  private static final Duration USUAL_PERIOD = Duration.ofMillis(500);

  private final Plant.Builder plant = Plant.builder();
  private final Set<Port> used = new HashSet<>();

  private PlantFile() {}

  static Plant read(Path file) {
    Section top = new Section(file, parse(file), List.of(), 1);
    return new PlantFile().read(top.allowOnly("web", "mqtt", "ports", "devices"));
  }

  private Plant read(Section top) {
    WebSettings web = top.section("web").map(PlantFile::web).orElse(WebSettings.DEFAULT);
    Section devices =
        top.section("devices")
            .filter(section -> !section.keys().isEmpty())
            .orElseThrow(
                () -> top.wrong("devices", "there is no device; each has a table [devices.NAME]"));
    devices.keys().forEach(name -> device(devices, name));
    top.section("ports").ifPresent(this::ports);
    String first = Names.check(devices.keys().get(0));
    return plant.build(web, top.section("mqtt").map(mqtt -> mqtt(mqtt, first)));
  }

  private static TomlTable parse(Path file) {
    String text = TextFile.text(file);
    TomlParseResult toml;
    try {
      toml = Toml.parse(text);
    } catch (StackOverflowError e) {
      throw new PlantException(file + " is nested too deeply to be a plant file", e);
    }
    Optional<TomlParseError> error =
        toml.errors().stream().min(Comparator.comparingInt(each -> each.position().line()));
    if (error.isPresent()) {
      int line = error.get().position().line();
      String source = text.lines().skip(line - 1L).findFirst().orElse("");
      throw new PlantException(
          "%s, line %s: %s".formatted(file, line, explain(source, error.get())), error.get());
    }
    return toml;
  }

  /** Puts the usual slips into plain words, and keeps the parser from quoting a secret. */
  private static String explain(String source, TomlParseError error) {
    String message = Names.printable(String.valueOf(error.getMessage()));
    if (message.contains("previously defined")) {
      return message;
    }
    if (source.matches("(?s).*[\u201C\u201D\u2018\u2019].*")) {
      return "text needs straight quotes (\"), not curly ones";
    }
    if (source.matches("(?s)[^\"'#]*[\\p{Zs}\\p{Cf}&&[^ ]].*")) {
      return "the line has a non-breaking space or an invisible character; type it again";
    }
    if (source.matches("(?s)\\s*(token|password)\\s*=.*")) {
      return "a secret needs quotes around it: single ones if it has a backslash";
    }
    if (source.matches("(?s)\\s*\\[[^\"'#]*[^\\p{ASCII}].*|\\s*\\[[^\"'#]*\\w +\\w.*")) {
      return "a name with accents or spaces needs quotes, as in [devices.\"L\u00EDnea 1\"]";
    }
    if (source.contains("\\")) {
      return message + " (text with a backslash needs single quotes)";
    }
    return source.matches("(?s)[^\"']*=[^\"']*")
        ? message + " (text and times need quotes)"
        : message;
  }

  private static WebSettings web(Section web) {
    web.allowOnly("listen", "port", "token", "token_file", "hosts");
    WebSettings settings = WebSettings.DEFAULT;
    settings = web.text("listen", settings::withListen).orElse(settings);
    settings = web.whole("port", settings::withPort).orElse(settings);
    settings = web.secret("token", settings::withToken).orElse(settings);
    return web.texts("hosts", settings::withHosts).orElse(settings);
  }

  private static MqttSettings mqtt(Section mqtt, String firstDevice) {
    mqtt.allowOnly("url", "id", "prefix", "username", "password", "password_file", "ca_file");
    MqttSettings.Broker broker = mqtt.required("url", MqttSettings.Broker::parse);
    if (mqtt.has("ca_file") && !broker.tls()) {
      throw mqtt.wrong("ca_file", "ca_file is for TLS, so url must begin with ssl://");
    }
    return new MqttSettings(
        broker,
        mqtt.text("prefix", MqttSettings::checkPrefix).orElse("modsys"),
        // Device names are unique on a broker, so this one is unique too, and outlives a restart.
        mqtt.text("id", Names::check).orElse(firstDevice),
        mqtt.text("username", PlantFile::credential),
        mqtt.secret("password", PlantFile::credential),
        mqtt.file("ca_file", MqttSettings::trusting));
  }

  private static String credential(String text) {
    if (text.isEmpty() || text.length() > 8192 || !text.equals(Names.printable(text))) {
      throw new PlantException("a user name or password must be 1 to 8192 characters on one line");
    }
    return text;
  }

  private void device(Section devices, String key) {
    String name = devices.at(key, () -> Names.check(key));
    Section device = devices.section(key).orElseThrow();
    device.allowOnly("port", "device", "every", "stale_after");
    Port port = device.required("port", plant::port);
    Duration every = device.duration("every").orElse(USUAL_PERIOD);
    Plant.Pace usual = device.at("every", () -> Plant.Pace.of(every));
    Plant.Pace pace =
        device
            .duration("stale_after")
            .map(limit -> device.at("stale_after", () -> new Plant.Pace(every, limit)))
            .orElse(usual);
    device.required("device", text -> plant.device(name, port, text, pace));
    used.add(port);
  }

  private void ports(Section ports) {
    Set<Port> done = new HashSet<>();
    for (String name : ports.keys()) {
      Section settings = ports.section(name).orElseThrow();
      Port port = ports.at(name, () -> plant.port(name));
      if (!used.contains(port)) {
        throw ports.wrong(name, "no device is on the port " + name);
      }
      if (!done.add(port)) {
        throw ports.wrong(name, name + " is another name of a port that has its settings above");
      }
      port(settings, port);
    }
  }

  private static void port(Section settings, Port port) {
    settings.allowOnly(
        "timeout",
        "retries",
        "gap",
        "connect_delay",
        "direction_control",
        "direction_before",
        "direction_after");
    set(settings, port, "timeout", settings::duration, Bus.Builder::timeout);
    set(settings, port, "retries", key -> settings.whole(key, n -> n), Bus.Builder::retries);
    set(settings, port, "gap", settings::duration, Bus.Builder::gap);
    set(settings, port, "connect_delay", settings::duration, Bus.Builder::connectDelay);
    set(
        settings,
        port,
        "direction_control",
        key -> direction(settings),
        Bus.Builder::directionControl);
  }

  private static <T> void set(
      Section settings,
      Port port,
      String key,
      Function<String, Optional<T>> reader,
      BiConsumer<Bus.Builder, T> setter) {
    reader
        .apply(key)
        .ifPresent(value -> settings.at(key, () -> port.set(bus -> setter.accept(bus, value))));
  }

  private static Optional<DirectionControl> direction(Section settings) {
    Duration before = directionDelay(settings, "direction_before");
    Duration after = directionDelay(settings, "direction_after");
    return settings.text(
        "direction_control",
        level ->
            switch (level) {
              case "rts-high" -> new DirectionControl(true, before, after);
              case "rts-low" -> new DirectionControl(false, before, after);
              default ->
                  throw new PlantException("direction_control must be \"rts-high\" or \"rts-low\"");
            });
  }

  private static Duration directionDelay(Section settings, String key) {
    if (settings.has(key) && !settings.has("direction_control")) {
      throw settings.wrong(key, key + " needs direction_control");
    }
    Duration delay = settings.duration(key).orElse(Duration.ZERO);
    if (delay.compareTo(Duration.ofMillis(100)) > 0) {
      throw settings.wrong(key, key + " must be from 0ms to 100ms");
    }
    return delay;
  }
}
