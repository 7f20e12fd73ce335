package io.github.modsys.server.history;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Where a plant's history is kept, and how its days are divided. */
public record HistorySettings(Path databaseFile, Shifts shifts) {
  static final String WHERE_TO_KEEP_IT =
      "Set database_file to a file in a local folder that the server's user may write, such as"
          + " /var/lib/modsys/history.db";

  /** Returns why this user could not keep the history, if that is so. It writes nothing. */
  public Optional<String> whyUnwritable() {
    Path file = databaseFile.toAbsolutePath();
    Path folder = file.resolveSibling(".").normalize();
    String user = " cannot be written by the user " + System.getProperty("user.name");
    String why;
    if (!Files.isDirectory(folder)) {
      why = "the history's folder " + folder + " does not exist";
    } else if (!Files.isWritable(folder)) {
      why = "the history's folder " + folder + user;
    } else if (Files.exists(file) && !Files.isWritable(file)) {
      why = "the history " + file + user;
    } else {
      return Optional.empty();
    }
    return Optional.of(why + ". " + WHERE_TO_KEEP_IT);
  }
}
