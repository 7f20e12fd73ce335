package io.github.modsys.server.commandline;

import io.github.modsys.server.config.DeviceSource;
import io.github.modsys.server.config.PlannedDevice;
import io.github.modsys.server.config.PlantFile;
import io.github.modsys.server.config.PlantPort;
import io.github.modsys.server.text.Names;
import io.github.modsys.spi.DeviceSpec;
import io.github.modsys.toml.TextFile;
import io.github.modsys.toml.TomlFile;
import io.github.modsys.toml.TomlSection;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Adds tables to the end of a plant file, and changes nothing that is already there. Each addition
 * is first checked together with the file, by the rules with which the server reads it.
 */
public final class PlantAppender {
  private final Path file;
  private final String saved;
  private String added = "";

  /**
   * Reads the file, which may be missing or have no device yet.
   *
   * @throws IllegalArgumentException if it has a mistake, or cannot be written
   */
  public PlantAppender(Path file) {
    this.file = file;
    saved = savedText();
    check("");
    Path folder = file.toAbsolutePath().getParent();
    if (folder == null || !Files.isDirectory(folder)) {
      throw new IllegalArgumentException("the folder of " + file + " does not exist");
    }
    if (!Files.isWritable(Files.exists(file) ? file : folder)) {
      throw new IllegalArgumentException(
          file + " may not be written by this user (permission denied)");
    }
  }

  /** Returns a name as it is served. It refuses one that is wrong or taken. */
  public String newName(String typed) {
    String name = Names.check(typed);
    if (hasDeviceNamed(name)) {
      throw new IllegalArgumentException("another device has this name");
    }
    return name;
  }

  /** Returns the line that begins a device's table, such as {@code [devices."Line 1"]}. */
  public static String header(String name) {
    return TomlSection.header(List.of("devices", name));
  }

  /** Returns lines as a comment. Characters that a comment may not hold are replaced. */
  public static String comment(String lines) {
    return lines
        .lines()
        .map(line -> "# " + Names.printable(line) + "\n")
        .collect(Collectors.joining());
  }

  /**
   * Returns the name of the device that has this one's model and address on this port. Another name
   * of the same port counts too.
   */
  public Optional<String> nameOf(String port, DeviceSpec spec) {
    PlantPort wanted = new PlantPort(port);
    return devicesIn(top("")).stream()
        .filter(known -> known.port().filter(wanted::isAliasOf).isPresent())
        .filter(known -> known.source().sample().address().equals(spec.address()))
        .filter(known -> known.source().sample().model().equalsIgnoreCase(spec.model()))
        .map(PlannedDevice::name)
        .findAny();
  }

  /** Tells whether the device of this name has exactly these options. */
  public boolean hasOptions(String name, DeviceSpec spec) {
    return PlannedDevice.named(name, devicesIn(top(""))).source()
            instanceof DeviceSource.Named named
        && DeviceSpec.parse(named.text()).options().equals(spec.options());
  }

  public boolean hasDeviceNamed(String name) {
    return top("").section("devices").filter(devices -> devices.has(name)).isPresent();
  }

  public boolean hasHistory() {
    return top("").has("history");
  }

  /** Tells whether the file has this text anywhere, also in a comment. */
  public boolean contains(String text) {
    return (saved + added).contains(text);
  }

  /** Throws an IllegalArgumentException if the file would be wrong with this table at its end. */
  public void check(String table) {
    TomlSection top = top(table);
    new PlantFile(top).history();
    devicesIn(top);
  }

  /** Checks a table, and keeps it for {@link #save}. */
  public void add(String table) {
    check(table);
    added += separator() + table;
  }

  /** Writes all that was added, unless somebody has changed the file since it was read. */
  public void save() throws IOException {
    if (!savedText().equals(saved)) {
      throw new IOException(
          file + " was changed meanwhile, so nothing was added. This is what it lacks:\n" + added);
    }
    try {
      TextFile.append(file, added);
    } catch (IOException e) {
      throw new IOException(
          file + " could not be written (" + e + "). This is what it lacks:\n" + added, e);
    }
  }

  private String savedText() {
    return Files.exists(file) ? TextFile.text(file) : "";
  }

  private TomlSection top(String table) {
    return TomlFile.parse(file, saved + added + separator() + table);
  }

  /** Returns what puts a blank line before the next table. */
  private String separator() {
    String text = saved + added;
    return text.isEmpty() ? "" : text.endsWith("\n") ? "\n" : "\n\n";
  }

  private static List<PlannedDevice> devicesIn(TomlSection top) {
    boolean any = top.section("devices").filter(devices -> !devices.keys().isEmpty()).isPresent();
    return any ? new PlantFile(top).devices() : List.of();
  }
}
