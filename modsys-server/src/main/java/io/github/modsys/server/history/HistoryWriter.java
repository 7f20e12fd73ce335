package io.github.modsys.server.history;

import io.github.modsys.server.text.ServerLog;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Writes batches to the file that the server opened, and to no other. SQLite itself does not notice
 * when its file is deleted, replaced or overwritten, and would then lose data or damage the new
 * file. For one thread at a time.
 */
final class HistoryWriter implements AutoCloseable {
  /** What the file system tells of a file. The key is its identity, where the system has one. */
  private record Attributes(@Nullable Object key, long size, FileTime modified) {
    static @Nullable Attributes of(Path file) throws IOException {
      try {
        BasicFileAttributes found = Files.readAttributes(file, BasicFileAttributes.class);
        return new Attributes(found.fileKey(), found.size(), found.lastModifiedTime());
      } catch (NoSuchFileException e) {
        return null;
      }
    }

    static boolean areOfOneFile(@Nullable Attributes one, @Nullable Attributes other) {
      return one != null && other != null && Objects.equals(one.key, other.key);
    }
  }

  /** Which history a database holds, and how far that has got. */
  private record Content(String id, long batches, long schemaVersion) {
    static Content of(Database database) throws SQLException {
      try (ResultSet row =
          database.query(
              """
              SELECT history_id, max(written, (SELECT ifnull(max(batch), 0) FROM checkpoint)),
                (SELECT schema_version FROM pragma_schema_version)
              FROM batch
              """)) {
        row.next();
        return new Content(String.valueOf(row.getString(1)), row.getLong(2), row.getLong(3));
      }
    }
  }

  private final Instant latestTime;
  private volatile Path file;
  private @Nullable Tables tables;
  private Content content = new Content("", 0, 0);
  private @Nullable Attributes fileSeen;
  private @Nullable Attributes logSeen;

  /** So many batches are known to be in the file itself, and not only in its log. */
  private long batchesInFile;

  /** What has happened to the file. It is reported until the server is started again. */
  private @Nullable Trouble lastingTrouble;

  /** Checks the file, and creates or upgrades it. */
  HistoryWriter(Path path) throws SQLException, IOException {
    HistoryFile.prepare(path);
    file = path.toRealPath();
    try {
      tables().emptyCheckpoints();
      latestTime = tables().latestTime();
      content = Content.of(tables().database);
      commit();
    } catch (SQLException | IOException | RuntimeException e) {
      disconnect();
      throw e;
    }
  }

  /** Returns the file that is written. After a rescue it is not the one in the plant file. */
  Path file() {
    return file;
  }

  /** Returns the time of the latest reading that the file held when it was opened. */
  Instant latestTime() {
    return latestTime;
  }

  @Nullable Trouble lastingTrouble() {
    return lastingTrouble;
  }

  /** Tells whether nothing will be written until the server is started again. */
  boolean hasStopped() {
    return lastingTrouble != null && lastingTrouble.cause() == Trouble.Cause.overwritten;
  }

  long logSize() {
    return logSeen == null ? 0 : logSeen.size();
  }

  /** Connects if need be, and returns the tables for work that ends with {@link #commit}. */
  Tables tables() throws SQLException {
    if (tables == null) {
      tables = new Tables(HistoryFile.forWriting(file));
    }
    return tables;
  }

  void commit() throws SQLException, IOException {
    tables().database.commit();
    noteFiles();
  }

  /** Writes a batch in one transaction. After a failure, the same batch must be given again. */
  void write(List<Entry> batch) throws SQLException, IOException {
    try {
      Content found = Content.of(tables().database);
      long ahead = found.batches() - content.batches();
      if (!found.id().equals(content.id()) || ahead < 0 || ahead > 1) {
        stop();
        return;
      }
      // A commit that reported a failure may still have reached the disk.
      if (ahead == 0) {
        tables().write(batch, content.batches() + 1);
      }
      commit();
      content = new Content(content.id(), content.batches() + 1, found.schemaVersion());
    } catch (SQLException | IOException | RuntimeException e) {
      checkFile();
      disconnect();
      noteFiles();
      throw e;
    }
  }

  /**
   * Checks that the file is still the one that the server opened. If it was deleted or replaced,
   * the server goes on in a copy. If it was overwritten, the server stops writing.
   */
  void checkFile() throws IOException {
    if (hasStopped()) {
      return;
    }
    Attributes now = Attributes.of(file);
    if (!Attributes.areOfOneFile(now, fileSeen)) {
      rescue();
    } else if (tables != null && !Objects.equals(now, fileSeen) && !holdsOwnContent()) {
      discardLog();
      stop();
    } else if (logSeen != null
        && !Attributes.areOfOneFile(Attributes.of(HistoryFile.log(file)), logSeen)) {
      disconnect(); // Closing moves what the deleted log holds into the file.
    }
    noteFiles();
  }

  /** Leaves one file without a log, which any user can read in any folder. */
  @Override
  public void close() {
    if (tables != null) {
      try {
        tables.database.useTransactions(false);
        tables.database.ask("PRAGMA busy_timeout = 0");
        tables.database.ask("PRAGMA journal_mode = OFF");
      } catch (SQLException e) {
        ServerLog.LOG.log(Level.DEBUG, "The history keeps its log, since it has a reader", e);
      }
    }
    disconnect();
  }

  /** A deleted file can be read while it is open, so all of it can be copied to a new one. */
  private void rescue() throws IOException {
    if (tables == null) {
      stop();
      return;
    }
    Path copy = Path.of(file + ".rescued-" + content.batches());
    try {
      Database old = tables.database;
      old.rollBack();
      old.useTransactions(false);
      // The log still lies beside the new file, and would damage it at its next opening.
      old.ask("PRAGMA wal_checkpoint(TRUNCATE)");
      old.update("VACUUM INTO ?", copy.toString());
      discardLog();
      disconnect();
      HistoryFile.prepare(copy);
    } catch (SQLException | HistoryException e) {
      ServerLog.LOG.log(Level.WARNING, "The history could not be copied to " + copy, e);
      discardLog();
      stop();
      return;
    }
    String words =
        "the history %s was deleted or replaced while the server ran. Nothing is lost: the server"
            + " goes on in %s. Stop the server, and give the name %1$s to the file that is to stay.";
    lastingTrouble =
        new Trouble(
            Trouble.Cause.replaced, words.formatted(file.getFileName(), copy.getFileName()));
    file = copy;
    fileSeen = null;
  }

  private void stop() {
    disconnect();
    logSeen = null;
    String words =
        "the history %s is no longer the one that the server opened, so nothing is written to it."
            + " Start the server again. The time since the file's last reading becomes a gap.";
    lastingTrouble = new Trouble(Trouble.Cause.overwritten, words.formatted(file.getFileName()));
  }

  /**
   * Tells whether a changed file still holds this history. It does if another program has only
   * moved the log into the file, or changed its date.
   */
  private boolean holdsOwnContent() {
    Content found = contentWithoutLog();
    return found != null
        && found.id().equals(content.id())
        && found.batches() >= batchesInFile
        && found.schemaVersion() <= content.schemaVersion();
  }

  private @Nullable Content contentWithoutLog() {
    try (Database alone = HistoryFile.withoutLog(file)) {
      return Content.of(alone);
    } catch (SQLException e) {
      return null;
    }
  }

  /** Empties the server's log, because closing would write its pages into the other file. */
  private void discardLog() throws IOException {
    Path log = HistoryFile.log(file);
    if (Attributes.areOfOneFile(Attributes.of(log), logSeen) && Files.size(log) > 0) {
      Files.copy(log, Path.of(log + ".discarded"), StandardCopyOption.REPLACE_EXISTING);
      FileChannel.open(log, StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING).close();
    }
  }

  /** Remembers the files as the server's own work has left them. */
  private void noteFiles() throws IOException {
    Attributes now = Attributes.of(file);
    if (fileSeen == null || (Attributes.areOfOneFile(now, fileSeen) && !fileSeen.equals(now))) {
      fileSeen = now;
      Content found = contentWithoutLog();
      batchesInFile = found == null ? batchesInFile : found.batches();
    }
    logSeen = tables == null ? null : Attributes.of(HistoryFile.log(file));
  }

  private void disconnect() {
    if (tables != null) {
      tables.database.close();
      tables = null;
    }
  }
}
