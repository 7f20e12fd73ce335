package io.github.modsys.server.history;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a second server from a history, by a lock that ends with the process. It is on a file
 * beside the database, since closing any channel to that would drop SQLite's own locks.
 */
final class HistoryLock implements AutoCloseable {
  /** For the same reason, a second server in this JVM must not even open the lock's file. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path path;
  private final FileChannel channel;

  private HistoryLock(Path path, FileChannel channel) {
    this.path = path;
    this.channel = channel;
  }

  static HistoryLock take(Path database) {
    try {
      Path path = Path.of(real(database) + ".lock");
      if (HELD.add(path)) {
        HistoryLock lock = null;
        try {
          lock = tryLock(path);
        } finally {
          if (lock == null) {
            HELD.remove(path);
          }
        }
        if (lock != null) {
          return lock;
        }
      }
    } catch (NoSuchFileException e) {
      throw new HistoryException(database, "cannot be created: its folder does not exist", e);
    } catch (IOException e) {
      throw new HistoryException(
          database, "cannot be locked: " + e + ". " + HistorySettings.WHERE_TO_KEEP_IT, e);
    }
    throw new HistoryException(database, "is in use by another server", null);
  }

  @Override
  public void close() {
    try {
      if (channel.isOpen()) {
        channel.close();
        HELD.remove(path);
      }
    } catch (IOException e) {
      throw new HistoryException(path, "cannot be unlocked: " + e, e);
    }
  }

  private static @Nullable HistoryLock tryLock(Path path) throws IOException {
    FileChannel channel =
        FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    boolean locked = false;
    try {
      locked = channel.tryLock() != null;
      return locked ? new HistoryLock(path, channel) : null;
    } finally {
      if (!locked) {
        channel.close();
      }
    }
  }

  private static Path real(Path file) throws IOException {
    Path absolute = file.toAbsolutePath();
    return Files.exists(absolute)
        ? absolute.toRealPath()
        : absolute.resolveSibling(".").toRealPath().resolve(absolute.getFileName());
  }
}
