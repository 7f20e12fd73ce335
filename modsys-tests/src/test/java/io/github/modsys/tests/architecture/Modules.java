package io.github.modsys.tests.architecture;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.module.ModuleDescriptor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The project's published modules, found on disk so that a new one is covered without an edit. */
final class Modules {
  static final Path ROOT = Path.of(System.getProperty("modsys.root"));

  private Modules() {}

  /** Returns the names of their folders, such as {@code modsys-core}. */
  static List<String> published() {
    try (Stream<Path> folders = Files.list(ROOT)) {
      return folders
          .filter(folder -> Files.exists(folder.resolve("src/main")))
          .map(folder -> folder.getFileName().toString())
          .filter(name -> name.startsWith("modsys-") && !name.equals("modsys-benchmarks"))
          .sorted()
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns those that offer the driver of one model. */
  static List<String> drivers() {
    return published().stream()
        .filter(module -> !List.of("modsys-j2mod", "modsys-toml").contains(module))
        .filter(
            module ->
                descriptor(module).provides().stream()
                    .anyMatch(offer -> offer.service().endsWith(".DriverProvider")))
        .toList();
  }

  static Path classes(String module) {
    return ROOT.resolve(module).resolve("target/classes");
  }

  static ModuleDescriptor descriptor(String module) {
    try (InputStream in = Files.newInputStream(classes(module).resolve("module-info.class"))) {
      return ModuleDescriptor.read(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
