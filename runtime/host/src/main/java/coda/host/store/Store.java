package coda.host.store;

import coda.context.DiagnosticException;
import coda.context.syntax.Fact;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;

/**
 * The apps and the changes to facts, in SQLite. Changes gather in memory, and {@link #commit} makes
 * them all last with one write to the disk. If that fails they stay, for the next try.
 */
public final class Store implements AutoCloseable {
  /** The owner of the host's facts. No app has this name. */
  public static final String HOST = "";

  private static final int VERSION = 1;
  private static final int APPLICATION = 0x436F6461;
  private static final String RESTORE =
      "restore the folder from a backup; to start empty, move the whole folder away";
  private static final List<String> SCHEMA =
      List.of(
          "CREATE TABLE apps (name TEXT PRIMARY KEY, bundle BLOB NOT NULL, deployed TEXT NOT NULL) STRICT",
          "CREATE TABLE facts (owner TEXT, fact TEXT, stated INTEGER NOT NULL, PRIMARY KEY (owner, fact)) STRICT, WITHOUT ROWID",
          "CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT",
          "PRAGMA application_id = " + APPLICATION,
          "PRAGMA user_version = " + VERSION);

  /** An app as it was deployed. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Release(byte[] bundle, String deployed) {}

  /** What has yet to be written for one owner. */
  private static final class Pending {
    boolean dropsAll;
    @Nullable Release release;

    /** Whether each fact is stated, or nothing if it is as the owner's files have it. */
    final Map<Fact, Optional<Boolean>> facts = new HashMap<>();
  }

  private final Connection connection;
  private final String name;
  private final Map<String, Pending> pending = new LinkedHashMap<>();
  private final Map<String, String> pendingSettings = new HashMap<>();
  private final Map<String, PreparedStatement> prepared = new HashMap<>();

  private Store(Connection connection, String name) {
    this.connection = connection;
    this.name = name;
  }

  static Store open(Path file, String name, boolean mayCreate) {
    if (!mayCreate && file.toFile().length() == 0) {
      throw DataFolder.refuse(
          name,
          "the database is " + (Files.exists(file) ? "damaged: it is empty" : "missing"),
          RESTORE);
    }
    try {
      Store store =
          new Store(new SQLiteConfig().createConnection("jdbc:sqlite:" + file.toUri()), name);
      try {
        store.prepareSchema(mayCreate);
        return store;
      } catch (SQLException | RuntimeException e) {
        store.close();
        throw e;
      }
    } catch (SQLException e) {
      throw failure(name, e);
    }
  }

  private void prepareSchema(boolean mayCreate) throws SQLException {
    int version = Integer.parseInt(ask("PRAGMA user_version"));
    boolean empty = ask("SELECT count(*) FROM sqlite_schema").equals("0");
    if (!(empty && mayCreate)
        && !ask("PRAGMA application_id").equals(Integer.toString(APPLICATION))) {
      throw DataFolder.refuse(name, "the database is damaged, or is not a host's", RESTORE);
    }
    if (version > VERSION) {
      throw DataFolder.refuse(
          name,
          "the database has format " + version + ", which is newer than this Coda's " + VERSION,
          "upgrade Coda");
    }
    String health = ask("PRAGMA integrity_check(1)");
    if (!health.equals("ok")) {
      throw DataFolder.refuse(
          name, "the database is damaged: " + health.replaceAll("\\s+", " "), RESTORE);
    }
    // With a write-ahead log, only FULL makes each commit outlast a power cut.
    ask("PRAGMA journal_mode = WAL");
    run("PRAGMA synchronous = FULL");
    if (empty) {
      run("BEGIN");
      for (String statement : SCHEMA) {
        run(statement);
      }
      update("INSERT INTO settings VALUES ('id', ?)", UUID.randomUUID().toString());
      run("COMMIT");
    }
  }

  /** Returns a name that this folder has for good, and no other. */
  public String id() {
    return setting("id")
        .orElseThrow(
            () -> DataFolder.refuse(name, "the database is damaged: it has no id", RESTORE));
  }

  public Optional<String> setting(String key) {
    return Optional.ofNullable(pendingSettings.get(key))
        .or(
            () ->
                select("SELECT value FROM settings WHERE key = ?", row -> row.getString(1), key)
                    .stream()
                    .findFirst());
  }

  public void set(String key, String value) {
    pendingSettings.put(key, value);
  }

  /** Returns the names of the apps that have been committed, the oldest first. */
  public List<String> apps() {
    return select("SELECT name FROM apps ORDER BY rowid", row -> row.getString(1));
  }

  public Release release(String app) {
    return select(
            "SELECT bundle, deployed FROM apps WHERE name = ?",
            row ->
                new Release(
                    Objects.requireNonNullElse(row.getBytes(1), new byte[0]), row.getString(2)),
            app)
        .get(0);
  }

  /**
   * Returns the facts that an owner has told (true) or retracted, with those that are yet to be
   * written.
   */
  public Map<Fact, Boolean> facts(String owner) {
    Pending more = pending.getOrDefault(owner, new Pending());
    Map<Fact, Boolean> facts = new TreeMap<>();
    if (!more.dropsAll) {
      select(
              "SELECT fact, stated FROM facts WHERE owner = ?",
              row -> Map.entry(FactCodec.read(row.getString(1)), row.getBoolean(2)),
              owner)
          .forEach(row -> facts.put(row.getKey(), row.getValue()));
    }
    more.facts.forEach((fact, stated) -> facts.compute(fact, (same, old) -> stated.orElse(null)));
    return facts;
  }

  public void put(String app, Release release) {
    pendingOf(app).release = release;
  }

  /** Notes whether a fact is stated or, with nothing, that it is as the owner's files have it. */
  public void put(String owner, Fact fact, Optional<Boolean> stated) {
    pendingOf(owner).facts.put(fact, stated);
  }

  /** Drops an app, or the host's changes. */
  public void drop(String owner) {
    pending.remove(owner);
    pendingOf(owner).dropsAll = true;
  }

  private Pending pendingOf(String owner) {
    return pending.computeIfAbsent(owner, key -> new Pending());
  }

  public boolean isDirty() {
    return !pending.isEmpty() || !pendingSettings.isEmpty();
  }

  /** Writes all that has gathered, or none of it and throws {@link DiagnosticException}. */
  public void commit() {
    try {
      update("BEGIN IMMEDIATE");
      for (Map.Entry<String, Pending> changes : pending.entrySet()) {
        write(changes.getKey(), changes.getValue());
      }
      for (Map.Entry<String, String> setting : pendingSettings.entrySet()) {
        update(
            "INSERT OR REPLACE INTO settings VALUES (?, ?)", setting.getKey(), setting.getValue());
      }
      update("COMMIT");
      pending.clear();
      pendingSettings.clear();
    } catch (SQLException e) {
      // The driver closes a statement that fails.
      prepared.clear();
      try {
        run("ROLLBACK");
      } catch (SQLException alreadyRolledBack) {
        e.addSuppressed(alreadyRolledBack);
      }
      throw failure(name, e);
    }
  }

  private void write(String owner, Pending changes) throws SQLException {
    if (changes.dropsAll) {
      update("DELETE FROM apps WHERE name = ?", owner);
      update("DELETE FROM facts WHERE owner = ?", owner);
    }
    if (changes.release != null) {
      update(
          "INSERT OR REPLACE INTO apps VALUES (?, ?, ?)",
          owner,
          changes.release.bundle,
          changes.release.deployed);
    }
    for (Map.Entry<Fact, Optional<Boolean>> change : changes.facts.entrySet()) {
      String fact = FactCodec.write(change.getKey());
      if (change.getValue().isPresent()) {
        update(
            "INSERT OR REPLACE INTO facts VALUES (?, ?, ?)", owner, fact, change.getValue().get());
      } else {
        update("DELETE FROM facts WHERE owner = ? AND fact = ?", owner, fact);
      }
    }
  }

  private interface RowReader<T> {
    T read(ResultSet row) throws SQLException, IOException;
  }

  private <T> List<T> select(String sql, RowReader<T> reader, Object... values) {
    try (ResultSet rows = bound(sql, values).executeQuery()) {
      List<T> all = new ArrayList<>();
      while (rows.next()) {
        all.add(reader.read(rows));
      }
      return all;
    } catch (SQLException e) {
      prepared.clear();
      throw failure(name, e);
    } catch (IOException e) {
      throw DataFolder.refuse(
          name, "the database is damaged: a stored fact cannot be read", RESTORE);
    }
  }

  private void update(String sql, Object... values) throws SQLException {
    bound(sql, values).execute();
  }

  private PreparedStatement bound(String sql, Object... values) throws SQLException {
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

  private void run(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  private String ask(String sql) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet row = statement.executeQuery(sql)) {
      row.next();
      return row.getString(1);
    }
  }

  private static DiagnosticException failure(String name, SQLException cause) {
    SQLiteErrorCode code = SQLiteErrorCode.getErrorCode(cause.getErrorCode() & 0xFF);
    return switch (code) {
      case SQLITE_CORRUPT, SQLITE_NOTADB, SQLITE_ERROR ->
          DataFolder.refuse(name, "the database is damaged: " + cause.getMessage(), RESTORE);
      case SQLITE_FULL ->
          DataFolder.refuse(name, "cannot write the database: the disk is full", "make room on it");
      default ->
          DataFolder.refuse(
              name,
              "cannot use the database: " + cause.getMessage(),
              "check that the disk is not full, and that the folder may be written to");
    };
  }

  @Override
  public void close() {
    try {
      connection.close();
    } catch (SQLException e) {
      throw failure(name, e);
    }
  }
}
