package coda.host.store;

import coda.context.DiagnosticException;
import coda.context.syntax.Fact;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The apps, the changes to facts, the waiting events and the history, in SQLite.
 *
 * <p>It uses group commit: changes gather in memory, and {@link #commit} writes them in one
 * transaction. If that fails, they stay for the next try. The owner of a fact is an app's name, or
 * {@link #HOST}.
 */
public final class Store implements AutoCloseable {
  /** The owner of the host's facts. No app has this name. */
  public static final String HOST = "";

  static final String ID = "id";

  /** In a folder that was migrated from format 1, the name that has claimed the old identity. */
  static final String FORMAT_1_HOST = "format-1-host";

  /** The value of {@link #FORMAT_1_HOST} until the first start after the migration. */
  static final String UNCLAIMED = "";

  /** Stands for the name of a host that was started without one. */
  private static final String UNNAMED = "<no --id>";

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

  private final Sqlite database;
  private final EventQueue inbox;
  private final EventQueue outbox;
  private final HistoryTable history;
  private final Map<String, Pending> pending = new LinkedHashMap<>();
  private final Map<String, Optional<String>> pendingSettings = new HashMap<>();

  /** SQLite changes this number when another connection commits. */
  private String dataVersion;

  private Store(Sqlite database) {
    this.database = database;
    this.inbox = new EventQueue(database, "inbox");
    this.outbox = new EventQueue(database, "outbox");
    this.history = new HistoryTable(database);
    this.dataVersion = database.selectValue("PRAGMA data_version");
  }

  static Store open(Path file, String name, boolean mayCreate) {
    if (!mayCreate && file.toFile().length() == 0) {
      throw DataFolder.refuse(
          name,
          "the database is " + (Files.exists(file) ? "damaged: it is empty" : "missing"),
          Sqlite.RESTORE);
    }
    Sqlite database = new Sqlite(file, name);
    try {
      Schema.prepare(database, mayCreate);
      return new Store(database);
    } catch (RuntimeException e) {
      database.close();
      throw e;
    }
  }

  /** Returns what messages call the database. */
  public String name() {
    return database.name();
  }

  /**
   * Returns the host's lasting identity, which depends on the folder and on the host's name. So a
   * copy of the folder that runs under another name has another identity.
   *
   * <p>In format 1 the identity was the folder's id under any name. The first start after the
   * migration, named or not, claims that identity, and so keeps its session at the broker.
   *
   * @param host the host's name, or null if it has none
   * @throws DiagnosticException if the database is damaged, or the claim cannot be stored
   */
  public UUID identity(@Nullable String host) {
    String folderId = setting(ID).orElseThrow(() -> database.damaged("it has no id"));
    String name = Objects.requireNonNullElse(host, UNNAMED);
    if (setting(FORMAT_1_HOST).equals(Optional.of(UNCLAIMED))) {
      set(FORMAT_1_HOST, name);
      commit();
    }
    return name.equals(setting(FORMAT_1_HOST).orElse(UNNAMED))
        ? UUID.fromString(folderId)
        : UUID.nameUUIDFromBytes((folderId + name).getBytes(StandardCharsets.UTF_8));
  }

  /** Returns the events that wait for apps which are being verified. */
  public EventQueue inbox() {
    return inbox;
  }

  /** Returns the events that apps have emitted, and that have yet to be published. */
  public EventQueue outbox() {
    return outbox;
  }

  public HistoryTable history() {
    return history;
  }

  public Optional<String> setting(String key) {
    Optional<String> unwritten = pendingSettings.get(key);
    return unwritten != null
        ? unwritten
        : database
            .select("SELECT value FROM settings WHERE key = ?", row -> row.getString(1), key)
            .stream()
            .findFirst();
  }

  /** Returns the committed settings whose keys have a prefix, by the rest of their keys. */
  public Map<String, String> settings(String prefix) {
    Map<String, String> found = new HashMap<>();
    database
        .select(
            "SELECT key, value FROM settings", row -> Map.entry(row.getString(1), row.getString(2)))
        .stream()
        .filter(row -> row.getKey().startsWith(prefix))
        .forEach(row -> found.put(row.getKey().substring(prefix.length()), row.getValue()));
    return found;
  }

  /** Sets a setting or, with null, removes it. */
  public void set(String key, @Nullable String value) {
    pendingSettings.put(key, Optional.ofNullable(value));
  }

  /** Returns the names of the apps that have been committed, the oldest first. */
  public List<String> apps() {
    return database.select("SELECT name FROM apps ORDER BY rowid", row -> row.getString(1));
  }

  public Release release(String app) {
    return database
        .select(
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
      database
          .select(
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

  /**
   * Records that a fact is told (true) or retracted (false). Empty removes the record, so that the
   * fact is as the owner's files have it.
   */
  public void put(String owner, Fact fact, Optional<Boolean> stated) {
    pendingOf(owner).facts.put(fact, stated);
  }

  /**
   * Returns the owner under which the running times of an app or of the host are stored as facts.
   */
  public static String timesOf(String owner) {
    // No app's name has a space.
    return owner + " times";
  }

  /** Returns the owner under which the outputs that an app publishes are stored as facts. */
  public static String outputsOf(String app) {
    return app + " outputs";
  }

  /** Drops an app and its facts, or the host's changes, and with either its running times. */
  public void drop(String owner) {
    for (String each : List.of(owner, timesOf(owner))) {
      pending.remove(each);
      pendingOf(each).dropsAll = true;
    }
  }

  private Pending pendingOf(String owner) {
    return pending.computeIfAbsent(owner, key -> new Pending());
  }

  public boolean isDirty() {
    return !pending.isEmpty()
        || !pendingSettings.isEmpty()
        || inbox.isDirty()
        || outbox.isDirty()
        || history.isDirty();
  }

  /** Writes all that has gathered, or none of it and throws {@link DiagnosticException}. */
  public void commit() {
    database.transaction(
        () -> {
          pending.forEach(this::write);
          pendingSettings.forEach(this::write);
          inbox.write();
          outbox.write();
          history.write();
        });
    pending.clear();
    pendingSettings.clear();
    inbox.committed();
    outbox.committed();
    history.committed();
  }

  /** Tells whether another program has written to the database since this was last asked. */
  public boolean wasWrittenByAnother() {
    String before = dataVersion;
    dataVersion = database.selectValue("PRAGMA data_version");
    return !dataVersion.equals(before);
  }

  private void write(String key, Optional<String> value) {
    if (value.isPresent()) {
      database.update("INSERT OR REPLACE INTO settings VALUES (?, ?)", key, value.get());
    } else {
      database.update("DELETE FROM settings WHERE key = ?", key);
    }
  }

  private void write(String owner, Pending changes) {
    if (changes.dropsAll) {
      database.update("DELETE FROM apps WHERE name = ?", owner);
      database.update("DELETE FROM facts WHERE owner = ?", owner);
    }
    if (changes.release != null) {
      database.update(
          "INSERT OR REPLACE INTO apps VALUES (?, ?, ?)",
          owner,
          changes.release.bundle,
          changes.release.deployed);
    }
    changes.facts.forEach(
        (fact, stated) -> {
          String text = FactCodec.write(fact);
          if (stated.isPresent()) {
            database.update(
                "INSERT OR REPLACE INTO facts VALUES (?, ?, ?)", owner, text, stated.get());
          } else {
            database.update("DELETE FROM facts WHERE owner = ? AND fact = ?", owner, text);
          }
        });
  }

  @Override
  public void close() {
    database.close();
  }
}
