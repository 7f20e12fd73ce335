package io.github.modsys.server.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteOpenMode;

/**
 * Creates a history's file, upgrades it and connects to it. It refuses a file that is not a sound
 * history.
 */
final class HistoryFile {
  /** "MSys", in the file's header. */
  private static final int APPLICATION = 0x4D537973;

  private static final int VERSION = 2;
  private static final int SMALLEST_PAGE = 512;
  private static final int LOG_MODE_IN_HEADER = 18;
  private static final int WITHOUT_LOG = 1;
  private static final int LARGEST_IDLE_LOG = 8 << 20;
  private static final String UNTOUCHED = ". It was left as it is: restore a copy, or move it away";

  private HistoryFile() {}

  /** Returns the path of SQLite's write-ahead log, which holds the latest transactions. */
  static Path log(Path file) {
    return Path.of(file + "-wal");
  }

  /**
   * Checks the whole of an existing file without writing to it. Then it fills an empty file or
   * upgrades an older one, in one transaction.
   */
  static void prepare(Path file) throws SQLException, IOException {
    int version = 0;
    if (Files.exists(file)) {
      refuseForeignLog(file);
      try (Database database = readOnly(file)) {
        version = version(file, database);
        String found = database.ask("PRAGMA quick_check(1)");
        if (!found.equals("ok")) {
          throw damaged(file, found.replaceAll("\\s+", " "));
        }
      }
    }
    try (Database database = connect(file, "", new SQLiteConfig())) {
      if (!database.ask("PRAGMA journal_mode").equals("wal")) {
        // A journal that a kill left behind at this step would keep the next check from reading.
        database.ask("PRAGMA journal_mode = OFF");
        database.ask("PRAGMA journal_mode = WAL");
      }
      if (version < VERSION) {
        database.runScript(
            "BEGIN; %s %s %s PRAGMA application_id = %s; PRAGMA user_version = %s; COMMIT;"
                .formatted(
                    version == 0 ? script("schema-1.sql") : "",
                    script("schema-2.sql"),
                    script("views-2.sql"),
                    APPLICATION,
                    VERSION));
      }
    }
  }

  static Database forWriting(Path file) throws SQLException {
    SQLiteConfig config = new SQLiteConfig();
    config.resetOpenMode(SQLiteOpenMode.CREATE);
    config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
    config.setJournalSizeLimit(LARGEST_IDLE_LOG);
    config.setGetGeneratedKeys(false);
    Database database = connect(file, "", config);
    database.useTransactions(true);
    return database;
  }

  /** Opens a file of any version so that it looks like the latest, and changes nothing. */
  static Database forReading(Path file) throws SQLException {
    if (Files.notExists(file)) {
      throw new HistoryException(file, "does not exist: `modsys serve` creates it", null);
    }
    Database database = readOnly(file);
    try {
      database.runScript("PRAGMA temp_store = MEMORY");
      database.useTransactions(true); // One report is of one instant.
      int version = version(file, database);
      if (version == 0) {
        throw new HistoryException(file, "is empty: `modsys serve` fills it", null);
      }
      if (version == 1) {
        // A temporary table hides the one of the same name.
        for (String table : List.of("batch", "reason", "checkpoint")) {
          database.runScript("CREATE TEMP TABLE %1$s AS SELECT * FROM main.%1$s".formatted(table));
        }
        database.runScript(
            script("schema-2.sql").replaceAll("CREATE (TABLE|VIEW)", "CREATE TEMP $1"));
      }
      return database;
    } catch (SQLException | RuntimeException e) {
      database.close();
      throw e;
    }
  }

  /**
   * Opens the file alone, as if it had no write-ahead log. It takes no lock, and creates nothing.
   */
  static Database withoutLog(Path file) throws SQLException {
    return connect(file, "?immutable=1", readOnlyConfig());
  }

  /** Tells whether a server has the file open, or was killed while it had. */
  static boolean hasLog(Path file) {
    try {
      return Files.exists(log(file.toRealPath()));
    } catch (IOException e) {
      return false;
    }
  }

  static HistoryException refusal(Path file, Exception failure) {
    if (failure instanceof HistoryException refusal) {
      return refusal;
    }
    int code = failure instanceof SQLException sql ? sql.getErrorCode() : 0;
    return code == SQLiteErrorCode.SQLITE_CORRUPT.code || code == SQLiteErrorCode.SQLITE_NOTADB.code
        ? damaged(file, cause(failure))
        : new HistoryException(file, "cannot be opened: " + cause(failure), failure);
  }

  /** Returns SQLite's own words, without the code and the repetition that its driver adds. */
  static String cause(Exception failure) {
    return String.valueOf(failure.getMessage())
        .replaceFirst("^\\[SQLITE_\\w+].*? \\((.*)\\)$", "$1");
  }

  /**
   * A killed server leaves its log behind. SQLite would write that into a backup which has been put
   * in the file's place. Such a backup's header says that it has no log.
   */
  private static void refuseForeignLog(Path file) throws IOException {
    Path log = log(file.toRealPath());
    if (!Files.isRegularFile(file) || log.toFile().length() == 0) {
      return;
    }
    try (InputStream bytes = Files.newInputStream(file)) {
      byte[] header = bytes.readNBytes(SMALLEST_PAGE);
      if (header.length == SMALLEST_PAGE && header[LOG_MODE_IN_HEADER] == WITHOUT_LOG) {
        String advice =
            "has the log of another file beside it, which would damage it. If you have restored a"
                + " copy, move %s away";
        throw new HistoryException(file, advice.formatted(log.getFileName()), null);
      }
    }
  }

  /**
   * A reader must not create a log: the folder may be read-only, and the server could not use it.
   */
  private static Database readOnly(Path file) throws SQLException {
    long size = file.toFile().length();
    if (!Files.isRegularFile(file) || (size > 0 && size < SMALLEST_PAGE)) {
      throw damaged(file, "file is not a database");
    }
    return hasLog(file) ? connect(file, "", readOnlyConfig()) : withoutLog(file);
  }

  private static SQLiteConfig readOnlyConfig() {
    SQLiteConfig config = new SQLiteConfig();
    config.setReadOnly(true);
    return config;
  }

  /** As a URI, so that no question mark in a path is taken for an option. */
  private static Database connect(Path file, String options, SQLiteConfig config)
      throws SQLException {
    return new Database(
        config.createConnection("jdbc:sqlite:" + file.toAbsolutePath().toUri() + options));
  }

  /** Returns 0 for a database that is empty. */
  private static int version(Path file, Database database) throws SQLException {
    int application = Integer.parseInt(database.ask("PRAGMA application_id"));
    int version = Integer.parseInt(database.ask("PRAGMA user_version"));
    if (application == 0 && version == 0 && database.ask("PRAGMA schema_version").equals("0")) {
      return 0;
    }
    if (application != APPLICATION || version < 1) {
      throw new HistoryException(file, "is another program's database" + UNTOUCHED, null);
    }
    if (version > VERSION) {
      throw new HistoryException(
          file,
          "is of version %s, and this release reads up to %s. It was left as it is: use a later one"
              .formatted(version, VERSION),
          null);
    }
    return version;
  }

  private static HistoryException damaged(Path file, String how) {
    return new HistoryException(file, "is damaged (" + how + ")" + UNTOUCHED, null);
  }

  private static String script(String name) {
    try (InputStream text = HistoryFile.class.getResourceAsStream(name)) {
      return new String(Objects.requireNonNull(text).readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
