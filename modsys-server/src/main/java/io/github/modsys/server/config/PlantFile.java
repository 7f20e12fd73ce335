package io.github.modsys.server.config;

import io.github.modsys.server.history.HistorySettings;
import io.github.modsys.server.text.Names;
import io.github.modsys.toml.TomlFile;
import io.github.modsys.toml.TomlSection;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The tables of a plant file. Each part is checked, and its secret files are read, only when it is
 * asked for. So a user who may not read the secrets can still run a command that needs none.
 */
public final class PlantFile {
  private final TomlSection top;

  public PlantFile(TomlSection top) {
    this.top = top.allowOnly("web", "mqtt", "modbus", "history", "ports", "devices");
  }

  public static PlantFile open(Path file) {
    return new PlantFile(TomlFile.read(file));
  }

  public PlantPlan plan() {
    WebSettings web = token().map(web()::withToken).orElseGet(this::web);
    List<PlannedDevice> devices = devices();
    Optional<HistorySettings> history = history();
    TomlSection tables = top.section("devices").orElseThrow();
    for (String name : tables.keys()) {
      TomlSection device = tables.section(name).orElseThrow();
      if (history.isEmpty() && device.has("production")) {
        throw device.wrong(
            "production", "production needs a table [history], with a database_file to keep it in");
      }
    }
    return new PlantPlan(
        devices,
        web,
        top.section("mqtt").map(mqtt -> mqtt(mqtt, devices.get(0).name())),
        top.section("modbus").map(modbus -> modbus(modbus, devices)),
        history);
  }

  /** Returns the devices, on ports that have their settings. */
  public List<PlannedDevice> devices() {
    TomlSection tables =
        top.section("devices")
            .filter(section -> !section.keys().isEmpty())
            .orElseThrow(
                () -> top.wrong("devices", "there is no device; each has a table [devices.NAME]"));
    DeviceCollector collector = new DeviceCollector();
    tables.keys().forEach(name -> DeviceTable.add(tables, name, collector));
    top.section("ports").ifPresent(ports -> ports(ports, collector));
    return collector.devices();
  }

  public Optional<HistorySettings> history() {
    return top.section("history").map(HistoryTable::settings);
  }

  /** Returns the web settings without the token. */
  public WebSettings web() {
    return top.section("web").map(PlantFile::web).orElse(WebSettings.DEFAULT);
  }

  public Optional<String> token() {
    return top.section("web")
        .flatMap(web -> web.secret("token", WebSettings.DEFAULT::withToken))
        .flatMap(WebSettings::token);
  }

  private static WebSettings web(TomlSection web) {
    web.allowOnly("listen", "port", "token", "token_file", "hosts");
    WebSettings settings = WebSettings.DEFAULT;
    settings = web.text("listen", settings::withListen).orElse(settings);
    settings = web.whole("port", settings::withPort).orElse(settings);
    return web.texts("hosts", settings::withHosts).orElse(settings);
  }

  private static MqttSettings mqtt(TomlSection mqtt, String firstDevice) {
    mqtt.allowOnly("url", "id", "prefix", "username", "password", "password_file", "ca_file");
    MqttSettings.Broker broker = mqtt.required("url", MqttSettings.Broker::parse);
    if (mqtt.has("ca_file") && !broker.tls()) {
      throw mqtt.wrong("ca_file", "ca_file is for TLS, so url must begin with ssl://");
    }
    return new MqttSettings(
        broker,
        mqtt.text("prefix", MqttSettings::checkPrefix).orElse("modsys"),
        // Device names are unique on a broker, so this one is unique too, and stays the same after
        // a restart.
        mqtt.text("id", Names::check).orElse(firstDevice),
        mqtt.text("username", PlantFile::credential),
        mqtt.secret("password", PlantFile::credential),
        mqtt.file("ca_file", MqttSettings::readAuthorities));
  }

  private static String credential(String text) {
    if (text.isEmpty() || text.length() > 8192 || !text.equals(Names.printable(text))) {
      throw new IllegalArgumentException(
          "a user name or password must be 1 to 8192 characters on one line");
    }
    return text;
  }

  private ModbusSettings modbus(TomlSection modbus, List<PlannedDevice> devices) {
    modbus.allowOnly("listen", "port", "clients", "word_order", "fill_holes");
    InetAddress listen =
        modbus.text("listen", WebSettings::address).orElse(WebSettings.DEFAULT.listen());
    int port = modbus.whole("port", number -> WebSettings.checkPort("Modbus", number)).orElse(502);
    List<ModbusSettings.Network> clients =
        modbus
            .texts("clients", all -> all.stream().map(ModbusSettings.Network::parse).toList())
            .orElse(List.of());
    if (devices.stream().allMatch(device -> device.modbusUnit().isEmpty())) {
      throw top.wrong(
          "modbus", "[modbus] serves the devices that have a modbus_unit, but no device has one");
    }
    ModbusSettings.WordOrder order =
        modbus
            .text("word_order", ModbusSettings.WordOrder::parse)
            .orElse(ModbusSettings.WordOrder.HIGH_FIRST);
    boolean fillHoles = modbus.flag("fill_holes").orElse(false);
    return modbus.at("listen", () -> new ModbusSettings(listen, port, clients, order, fillHoles));
  }

  private static void ports(TomlSection ports, DeviceCollector collector) {
    Set<PlantPort> used = new HashSet<>();
    collector.devices().forEach(device -> device.port().ifPresent(used::add));
    Set<PlantPort> done = new HashSet<>();
    for (String name : ports.keys()) {
      TomlSection settings = ports.section(name).orElseThrow();
      PlantPort port = ports.at(name, () -> collector.port(DeviceTable.portIn(ports, name)));
      if (!used.contains(port)) {
        throw ports.wrong(name, "no device is on the port " + name);
      }
      if (!done.add(port)) {
        throw ports.wrong(name, name + " is another name of a port that has its settings above");
      }
      PortTable.apply(settings, port);
    }
  }
}
