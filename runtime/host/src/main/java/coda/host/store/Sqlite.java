package coda.host.store;

import coda.context.DiagnosticException;
import coda.support.ExceptionMessages;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;

/** A connection to the database file, which puts SQLite's errors into words for an operator. */
final class Sqlite implements AutoCloseable {
  static final String RESTORE =
      "restore the folder from a backup; to start empty, move the whole folder away";

  /** How long to wait for another program's lock. It is waited for once, not at each retry. */
  private static final int LOCK_MILLIS = 3000;

  private static final int ROWS_PER_INSERT = 32;

  /** Makes a value of the present row. */
  interface RowReader<T> {
    T read(ResultSet row) throws SQLException, IOException;
  }

  /** The shape of a statement that inserts several rows. */
  private record Insert(String into, int columns, int rows) {
    String sql() {
      String row = "(" + String.join(", ", Collections.nCopies(columns, "?")) + ")";
      return into + " VALUES " + String.join(", ", Collections.nCopies(rows, row));
    }
  }

  private final Connection connection;
  private final String name;
  private final Map<String, PreparedStatement> prepared = new HashMap<>();
  private final Map<Insert, String> inserts = new HashMap<>();
  private boolean failing;

  /** Opens a file that messages will call {@code name}. */
  Sqlite(Path file, String name) {
    this.name = name;
    try {
      SQLiteConfig config = new SQLiteConfig();
      config.setBusyTimeout(LOCK_MILLIS);
      // Otherwise the driver follows each insert with a query for its key.
      config.setGetGeneratedKeys(false);
      this.connection = config.createConnection("jdbc:sqlite:" + file.toUri());
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  String name() {
    return name;
  }

  <T> List<T> select(String sql, RowReader<T> reader, Object... values) {
    try (ResultSet rows = bind(sql, values).executeQuery()) {
      List<T> all = new ArrayList<>();
      while (rows.next()) {
        all.add(reader.read(rows));
      }
      return all;
    } catch (SQLException e) {
      throw failure(e);
    } catch (IOException e) {
      throw damaged("a stored fact cannot be read");
    }
  }

  /** Returns the one value that a statement gives. */
  String selectValue(String sql) {
    return select(sql, row -> row.getString(1)).get(0);
  }

  void update(String sql, Object... values) {
    try {
      bind(sql, values).execute();
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  /**
   * Inserts rows, many with each statement, since a statement costs more than a row does.
   *
   * @param into the statement, up to {@code VALUES}
   * @param values those of all the rows, in order
   */
  void insert(String into, int columns, List<Object> values) {
    for (int done = 0; done < values.size(); ) {
      int rows = Math.min(ROWS_PER_INSERT, (values.size() - done) / columns);
      String sql = inserts.computeIfAbsent(new Insert(into, columns, rows), Insert::sql);
      update(sql, values.subList(done, done + rows * columns).toArray());
      done += rows * columns;
    }
  }

  /** Makes all of some updates, or none of them and throws {@link DiagnosticException}. */
  void transaction(Runnable updates) {
    try {
      update("BEGIN IMMEDIATE");
      updates.run();
      update("COMMIT");
      setFailing(false);
    } catch (DiagnosticException e) {
      try {
        update("ROLLBACK");
      } catch (DiagnosticException alreadyRolledBack) {
        e.addSuppressed(alreadyRolledBack);
      }
      setFailing(true);
      throw e;
    }
  }

  private void setFailing(boolean now) {
    if (failing != now) {
      failing = now;
      selectValue("PRAGMA busy_timeout = " + (now ? 0 : LOCK_MILLIS));
    }
  }

  private PreparedStatement bind(String sql, Object... values) throws SQLException {
    PreparedStatement statement = prepared.get(sql);
    if (statement == null) {
      statement = connection.prepareStatement(sql);
      prepared.put(sql, statement);
    }
    for (int i = 0; i < values.length; i++) {
      statement.setObject(i + 1, values[i]);
    }
    return statement;
  }

  DiagnosticException damaged(String how) {
    return DataFolder.refuse(name, "the database is damaged: " + how, RESTORE);
  }

  private DiagnosticException failure(SQLException cause) {
    // The driver closes a statement that fails, so all are prepared afresh.
    prepared.values().forEach(statement -> closeQuietly(statement, cause));
    prepared.clear();
    return switch (SQLiteErrorCode.getErrorCode(cause.getErrorCode() & 0xFF)) {
      case SQLITE_CORRUPT, SQLITE_NOTADB, SQLITE_ERROR ->
          damaged(ExceptionMessages.describe(cause));
      case SQLITE_FULL ->
          DataFolder.refuse(name, "cannot write the database: the disk is full", "make room on it");
      case SQLITE_BUSY, SQLITE_LOCKED ->
          DataFolder.refuse(
              name,
              "cannot write the database: another program has locked it",
              "end that program's transaction; while a host runs, others may only read this file");
      default ->
          DataFolder.refuse(
              name,
              "cannot use the database: " + cause.getMessage(),
              "check that the disk is not full, and that the folder may be written to");
    };
  }

  private static void closeQuietly(PreparedStatement statement, SQLException cause) {
    try {
      statement.close();
    } catch (SQLException e) {
      cause.addSuppressed(e);
    }
  }

  @Override
  public void close() {
    try {
      connection.close();
    } catch (SQLException e) {
      throw failure(e);
    }
  }
}
