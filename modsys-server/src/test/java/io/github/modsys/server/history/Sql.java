package io.github.modsys.server.history;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** An outside tool at a history's file. */
final class Sql {
  private Sql() {}

  /** Returns the statement in docs/plant/history.md that begins with this word. */
  static String documented(String firstWord) throws IOException {
    return Files.readAllLines(Path.of(System.getProperty("modsys.root"), "docs/plant/history.md"))
        .stream()
        .filter(line -> line.startsWith(firstWord))
        .findFirst()
        .orElseThrow();
  }

  /** Runs a statement, and returns any rows with spaces between their cells. */
  static List<String> rows(HistorySettings settings, String sql) throws SQLException {
    List<String> rows = new ArrayList<>();
    try (Connection connection =
            DriverManager.getConnection("jdbc:sqlite:" + settings.databaseFile());
        Statement statement = connection.createStatement()) {
      if (statement.execute(sql)) {
        ResultSet found = statement.getResultSet();
        while (found.next()) {
          StringJoiner row = new StringJoiner(" ");
          for (int column = 1; column <= found.getMetaData().getColumnCount(); column++) {
            row.add(found.getString(column));
          }
          rows.add(row.toString());
        }
      }
    }
    return rows;
  }
}
