package io.github.modsys.server.client;

import io.github.modsys.server.config.WebSettings;
import io.github.modsys.server.text.ServerLog;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Where a plant file's server listens. The plant file gives the address, unless an option or {@code
 * port = 0} changes it. In that case the server writes its address to a hidden file beside the
 * plant file.
 */
public final class ServerAddress implements AutoCloseable {
  private final Path addressFile;

  private ServerAddress(Path addressFile) {
    this.addressFile = addressFile;
  }

  /** Writes the address file, which is deleted when this is closed. A failure is only logged. */
  public static ServerAddress leave(Path plantFile, URI url) {
    Path addressFile = addressFileOf(plantFile);
    try {
      Files.writeString(addressFile, url + "\n");
    } catch (IOException e) {
      ServerLog.LOG.log(
          Level.WARNING,
          "%s cannot be written, so commands with --plant will not find this server. Put its address under [web] instead"
              .formatted(addressFile));
    }
    return new ServerAddress(addressFile);
  }

  /** Returns the addresses to try, in order. */
  static List<URI> of(Path plantFile, WebSettings web) {
    return Stream.concat(readAddressFile(plantFile).stream(), Stream.of(web.url()))
        .filter(url -> url.getPort() > 0)
        .distinct()
        .toList();
  }

  @Override
  public void close() {
    try {
      Files.deleteIfExists(addressFile);
    } catch (IOException e) {
      ServerLog.LOG.log(
          Level.DEBUG, "The address file could not be deleted, which does no harm", e);
    }
  }

  private static Optional<URI> readAddressFile(Path plantFile) {
    try {
      return Optional.of(URI.create(Files.readString(addressFileOf(plantFile)).strip()))
          .filter(url -> "http".equals(url.getScheme()));
    } catch (IOException | IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  /** The address file is beside the real plant file, so that it is found through any link. */
  private static Path addressFileOf(Path plantFile) {
    Path real;
    try {
      real = plantFile.toRealPath();
    } catch (IOException e) {
      real = plantFile;
    }
    return real.resolveSibling("." + real.getFileName() + ".url");
  }
}
