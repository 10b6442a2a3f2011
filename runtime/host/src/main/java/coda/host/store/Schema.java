package coda.host.store;

import coda.context.DiagnosticException;
import java.util.List;
import java.util.UUID;

/**
 * The formats of the database. Each is the one before it and a migration, so a new database and an
 * old one reach the present format by the same steps.
 */
final class Schema {
  private static final int APPLICATION = 0x436F6461;

  /** The statements that lead to format 1, those that lead on to format 2, and so on. */
  private static final List<List<String>> MIGRATIONS =
      List.of(
          List.of(
              "CREATE TABLE apps (name TEXT PRIMARY KEY, bundle BLOB NOT NULL, deployed TEXT NOT NULL) STRICT",
              "CREATE TABLE facts (owner TEXT, fact TEXT, stated INTEGER NOT NULL, PRIMARY KEY (owner, fact)) STRICT, WITHOUT ROWID",
              "CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT",
              "PRAGMA application_id = " + APPLICATION),
          List.of(queue("inbox"), queue("outbox")));

  /** These are part of format 2, and are added to a database of that format which lacks them. */
  private static final List<String> HISTORY =
      List.of(
          "CREATE TABLE IF NOT EXISTS history (id INTEGER PRIMARY KEY, time INTEGER NOT NULL, kind TEXT NOT NULL, app TEXT NOT NULL, queue TEXT NOT NULL, causes TEXT NOT NULL, body TEXT NOT NULL) STRICT",
          "CREATE TABLE IF NOT EXISTS effects (cause INTEGER, effect INTEGER, PRIMARY KEY (cause, effect)) STRICT, WITHOUT ROWID");

  private static final int FORMAT = MIGRATIONS.size();

  private Schema() {}

  private static String queue(String table) {
    return "CREATE TABLE "
        + table
        + " (id INTEGER PRIMARY KEY, app TEXT NOT NULL, event TEXT NOT NULL, json TEXT NOT NULL, time INTEGER NOT NULL) STRICT";
  }

  /**
   * Checks a database and brings it to the present format, in one transaction.
   *
   * @param mayCreate whether an empty database is a first start, and not damage
   * @throws DiagnosticException if it is damaged or too new; it is then left as it is
   */
  static void prepare(Sqlite database, boolean mayCreate) {
    int format = Integer.parseInt(database.selectValue("PRAGMA user_version"));
    boolean isNew =
        mayCreate && database.selectValue("SELECT count(*) FROM sqlite_schema").equals("0");
    if (!isNew
        && (format < 1
            || !database
                .selectValue("PRAGMA application_id")
                .equals(Integer.toString(APPLICATION)))) {
      throw DataFolder.refuse(
          database.name(), "the database is damaged, or is not a host's", Sqlite.RESTORE);
    }
    if (format > FORMAT) {
      throw DataFolder.refuse(
          database.name(),
          "the database has format " + format + ", which is newer than this Coda's " + FORMAT,
          "upgrade Coda");
    }
    String health = database.selectValue("PRAGMA integrity_check(1)");
    if (!health.equals("ok")) {
      throw database.damaged(health.replaceAll("\\s+", " "));
    }
    // With a write-ahead log, only FULL makes each commit outlast a power cut.
    database.selectValue("PRAGMA journal_mode = WAL");
    database.update("PRAGMA synchronous = FULL");
    if (isNew || format < FORMAT) {
      database.transaction(() -> migrate(database, isNew ? 0 : format));
    }
    HISTORY.forEach(database::update);
  }

  private static void migrate(Sqlite database, int from) {
    MIGRATIONS.subList(from, FORMAT).forEach(step -> step.forEach(database::update));
    database.update("PRAGMA user_version = " + FORMAT);
    if (from == 0) {
      database.update("INSERT INTO settings VALUES (?, ?)", Store.ID, UUID.randomUUID().toString());
    } else if (from == 1) {
      database.update("INSERT INTO settings VALUES (?, ?)", Store.FORMAT_1_HOST, Store.UNCLAIMED);
    }
  }
}
