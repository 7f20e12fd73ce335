package io.github.modsys.server.history;

import io.github.modsys.server.text.ServerLog;
import java.lang.System.Logger.Level;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One connection with its prepared statements, for one thread at a time. */
final class Database implements AutoCloseable {
  private final Connection connection;
  private final Map<String, PreparedStatement> statements = new HashMap<>();

  Database(Connection connection) {
    this.connection = connection;
  }

  /** Runs a query. An instant is passed as milliseconds since 1970, and a date as text. */
  ResultSet query(String sql, @Nullable Object... values) throws SQLException {
    return prepared(sql, values).executeQuery();
  }

  void update(String sql, @Nullable Object... values) throws SQLException {
    prepared(sql, values).executeUpdate();
  }

  /** Returns the first cell of a query's answer, or an empty text if there is none. */
  String ask(String sql, @Nullable Object... values) throws SQLException {
    try (ResultSet answer = query(sql, values)) {
      String cell = answer.next() ? answer.getString(1) : null;
      return cell == null ? "" : cell;
    }
  }

  void runScript(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.executeUpdate(sql);
    }
  }

  /** From now on, statements are part of a transaction that lasts until {@link #commit}. */
  void useTransactions(boolean use) throws SQLException {
    connection.setAutoCommit(!use);
  }

  void commit() throws SQLException {
    connection.commit();
  }

  void rollBack() throws SQLException {
    connection.rollback();
  }

  /** Drops what was not committed. */
  @Override
  public void close() {
    try {
      connection.close();
    } catch (SQLException e) {
      ServerLog.LOG.log(Level.WARNING, "The history did not close cleanly: " + e.getMessage());
    }
  }

  private PreparedStatement prepared(String sql, @Nullable Object... values) throws SQLException {
    PreparedStatement statement = statements.get(sql);
    if (statement == null) {
      statement = connection.prepareStatement(sql);
      statements.put(sql, statement);
    }
    for (int i = 0; i < values.length; i++) {
      Object value = values[i] instanceof Instant time ? time.toEpochMilli() : values[i];
      statement.setObject(i + 1, value instanceof LocalDate day ? day.toString() : value);
    }
    return statement;
  }
}
