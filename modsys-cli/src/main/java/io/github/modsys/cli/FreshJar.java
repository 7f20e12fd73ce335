package io.github.modsys.cli;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Tells modsys.cmd whether the jar is up to date. A batch file cannot compare file times. */
public final class FreshJar {
  private FreshJar() {}

  /** Takes the folder of a checkout. Ends with status 0 if no source is newer than the jar. */
  public static void main(String[] arguments) throws IOException {
    System.exit(isFresh(Path.of(arguments[0])) ? 0 : 1);
  }

  static boolean isFresh(Path root) throws IOException {
    FileTime built = Files.getLastModifiedTime(root.resolve("modsys-cli/target/modsys.jar"));
    List<Path> sources = new ArrayList<>(List.of(root.resolve("pom.xml")));
    try (DirectoryStream<Path> modules = Files.newDirectoryStream(root, "modsys-*")) {
      for (Path module : modules) {
        if (!module.endsWith("modsys-tests") && !module.endsWith("modsys-benchmarks")) {
          sources.addAll(List.of(module.resolve("pom.xml"), module.resolve("src/main")));
        }
      }
    }
    sources.removeIf(source -> !Files.exists(source));
    for (Path source : sources) {
      // Folders are compared too, so that a deleted file counts.
      try (Stream<Path> newer =
          Files.find(
              source,
              Integer.MAX_VALUE,
              (file, attributes) -> attributes.lastModifiedTime().compareTo(built) > 0)) {
        if (newer.findAny().isPresent()) {
          return false;
        }
      }
    }
    return true;
  }
}
