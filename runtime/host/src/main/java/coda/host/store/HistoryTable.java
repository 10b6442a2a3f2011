package coda.host.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The rows of the history, bounded by count and by bytes.
 *
 * <p>Each row is in a queue with others of its sort, such as the readings of one predicate. At a
 * bound the longest queue loses its oldest rows, which routers call longest queue drop. So a chatty
 * meter only shortens its own past. A row that has caused another moves to a second queue, where
 * the readings that led to nothing cannot push it out.
 *
 * <p>There is no index but the id, since each would cost every commit a page. The bound keeps a
 * scan short.
 */
public final class HistoryTable {
  private static final int MAX_ROWS = 200_000;
  private static final long MAX_BYTES = 32 << 20;

  /** About what a row takes beside its body. */
  private static final int ROW_BYTES = 60;

  /** This many rows are dropped at once, and this many are worth a commit of their own. */
  private static final int BATCH = 1000;

  /** A hint of more phrases would cost more than it spares. */
  private static final int MAX_HINT = 64;

  /** Ends the name of a queue of causes. */
  private static final String OF_CAUSES = "!";

  private static final int COLUMN_COUNT = 7;
  private static final String COLUMNS =
      "SELECT id, time, kind, app, queue, causes, body FROM history";

  /**
   * A stored entry.
   *
   * @param time in milliseconds since 1970
   * @param app empty if it has none
   */
  public record Row(
      long id, long time, String kind, String app, String queue, List<Long> causes, String body) {
    long size() {
      return (long) ROW_BYTES + body.length();
    }
  }

  /**
   * Which rows to read. The times are inclusive.
   *
   * @param kinds empty for any
   * @param phrases what the body must contain
   * @param hints lists of phrases, of each of which a wanted body has one, in any case. They only
   *     spare the reading of rows, so other rows may come too.
   */
  public record Selection(
      List<String> kinds,
      @Nullable String app,
      List<String> phrases,
      List<List<String>> hints,
      long since,
      long until) {
    public Selection(
        List<String> kinds, @Nullable String app, List<String> phrases, long since, long until) {
      this(kinds, app, phrases, List.of(), since, until);
    }
  }

  /** How much a queue holds. */
  private static final class Tally {
    final String queue;
    long rows;
    long bytes;

    /** No row of the queue has a lower id. */
    long firstId = Long.MAX_VALUE;

    Tally(String queue) {
      this.queue = queue;
    }
  }

  private final Sqlite database;
  private final Deque<Row> pending = new ArrayDeque<>();
  private final Map<String, Tally> tallies = new HashMap<>();
  private int maxRows = MAX_ROWS;
  private long maxBytes = MAX_BYTES;
  private long rows;
  private long bytes;
  private long pendingBytes;
  private long lastId;
  private boolean isUrgent;

  /** False at first, and after a transaction that has failed. */
  private boolean areTalliesRight;

  HistoryTable(Sqlite database) {
    this.database = database;
    this.lastId = Long.parseLong(database.selectValue("SELECT coalesce(max(id), 0) FROM history"));
  }

  /** Sets other bounds than the usual. */
  public void limit(int rows, long bytes) {
    maxRows = rows;
    maxBytes = bytes;
  }

  /** Returns the id of the newest row, even if that is yet to be written. */
  public long lastId() {
    return lastId;
  }

  /** Has the next commit write a row, whose id must be the next. It does not ask for a commit. */
  public void add(Row row) {
    lastId = row.id();
    pending.add(row);
    pendingBytes += row.size();
    while (pending.size() > MAX_ROWS || pendingBytes > MAX_BYTES) {
      pendingBytes -= pending.remove().size();
    }
  }

  /** Asks for a commit, if any row waits for one. */
  public void flush() {
    isUrgent = !pending.isEmpty();
  }

  boolean isDirty() {
    return isUrgent || pending.size() >= BATCH;
  }

  /** Writes the rows that wait, inside the store's transaction. */
  void write() {
    if (pending.isEmpty()) {
      return;
    }
    if (!areTalliesRight) {
      recount();
    }
    areTalliesRight = false;
    Set<Long> causes = new HashSet<>();
    List<Object> effects = new ArrayList<>();
    for (Row row : pending) {
      for (long cause : row.causes()) {
        causes.add(cause);
        Collections.addAll(effects, cause, row.id());
      }
    }
    List<Object> values = new ArrayList<>(COLUMN_COUNT * pending.size());
    for (Row row : pending) {
      String queue = causes.remove(row.id()) ? row.queue() + OF_CAUSES : row.queue();
      Collections.addAll(
          values,
          row.id(),
          row.time(),
          row.kind(),
          row.app(),
          queue,
          writtenCauses(row),
          row.body());
      tally(queue, row.id(), 1, row.size());
    }
    database.insert("INSERT OR REPLACE INTO history", COLUMN_COUNT, values);
    database.insert("INSERT OR IGNORE INTO effects", 2, effects);
    causes.forEach(id -> find(id).ifPresent(this::moveAmongCauses));
    while (rows > maxRows || bytes > maxBytes) {
      shortenLongestQueue();
    }
  }

  void committed() {
    areTalliesRight |= !pending.isEmpty();
    pending.clear();
    pendingBytes = 0;
    isUrgent = false;
  }

  private void recount() {
    tallies.clear();
    rows = 0;
    bytes = 0;
    database.select(
        "SELECT queue, min(id), count(*), sum(length(body)) FROM history GROUP BY queue",
        row ->
            tally(
                row.getString(1),
                row.getLong(2),
                row.getLong(3),
                row.getLong(4) + ROW_BYTES * row.getLong(3)));
  }

  /** Counts rows that join a queue or, with negative numbers, leave it. */
  private Tally tally(String queue, long id, long moreRows, long moreBytes) {
    Tally tally = tallies.computeIfAbsent(queue, Tally::new);
    tally.firstId = Math.min(tally.firstId, id);
    tally.rows += moreRows;
    tally.bytes += moreBytes;
    rows += moreRows;
    bytes += moreBytes;
    if (tally.rows <= 0) {
      tallies.remove(queue);
    }
    return tally;
  }

  private static String writtenCauses(Row row) {
    return row.causes().isEmpty()
        ? ""
        : row.causes().stream().map(Object::toString).collect(Collectors.joining(" "));
  }

  private void moveAmongCauses(Row row) {
    if (!row.queue().endsWith(OF_CAUSES)) {
      database.update(
          "UPDATE history SET queue = ? WHERE id = ?", row.queue() + OF_CAUSES, row.id());
      tally(row.queue(), row.id(), -1, -row.size());
      tally(row.queue() + OF_CAUSES, row.id(), 1, row.size());
    }
  }

  private void shortenLongestQueue() {
    Tally longest =
        tallies.values().stream()
            .max(Comparator.comparingLong(each -> rows > maxRows ? each.rows : each.bytes))
            .orElseThrow();
    long count = Math.max(1, Math.min(BATCH, longest.rows / 8));
    // One row of totals crosses to Java much faster than a thousand rows do.
    Oldest oldest =
        database
            .select(
                "SELECT max(id), count(*), sum(length(body)), max(causes) != '' FROM"
                    + " (SELECT id, body, causes FROM history WHERE id >= ? AND queue = ? ORDER BY id LIMIT ?)",
                row ->
                    new Oldest(row.getLong(1), row.getLong(2), row.getLong(3), row.getBoolean(4)),
                longest.firstId,
                longest.queue,
                count)
            .get(0);
    if (oldest.rows == 0) {
      // Another program has deleted them.
      tally(longest.queue, longest.firstId, -longest.rows, -longest.bytes);
      return;
    }
    Object[] range = {longest.firstId, oldest.lastId, longest.queue};
    String inRange = " WHERE id BETWEEN ? AND ? AND queue = ?";
    if (oldest.haveCauses) {
      for (Row row : database.select(COLUMNS + inRange, HistoryTable::read, range)) {
        row.causes()
            .forEach(
                cause ->
                    database.update(
                        "DELETE FROM effects WHERE cause = ? AND effect = ?", cause, row.id()));
      }
    }
    database.update("DELETE FROM history" + inRange, range);
    tally(longest.queue, oldest.lastId, -oldest.rows, -oldest.bodies - ROW_BYTES * oldest.rows);
    longest.firstId = oldest.lastId + 1;
  }

  /** The totals of the first rows of a queue. */
  private record Oldest(long lastId, long rows, long bodies, boolean haveCauses) {}

  /** Returns a committed row, unless it has been dropped. */
  public Optional<Row> find(long id) {
    return database.select(COLUMNS + " WHERE id = ?", HistoryTable::read, id).stream().findFirst();
  }

  /** Returns the ids of the first few rows that name one as a cause. */
  public List<Long> effectsOf(long id, int limit) {
    return database.select(
        "SELECT effect FROM effects WHERE cause = ? ORDER BY effect LIMIT ?",
        row -> row.getLong(1),
        id,
        limit);
  }

  /** Returns the newest few of some committed rows whose ids are below one, the newest first. */
  public List<Row> before(long id, Selection selection, int limit) {
    StringBuilder sql = new StringBuilder(COLUMNS + " WHERE id < ? AND time BETWEEN ? AND ?");
    List<Object> values = new ArrayList<>(List.of(id, selection.since(), selection.until()));
    if (!selection.kinds().isEmpty()) {
      sql.append(" AND instr(?, ' ' || kind || ' ')");
      values.add(" " + String.join(" ", selection.kinds()) + " ");
    }
    if (selection.app() != null) {
      sql.append(" AND app = ?");
      values.add(selection.app());
    }
    for (String phrase : selection.phrases()) {
      sql.append(" AND instr(body, ?)");
      values.add(phrase);
    }
    for (List<String> hint : selection.hints()) {
      // SQLite knows the case of ASCII letters only.
      if (!hint.isEmpty()
          && hint.size() <= MAX_HINT
          && hint.stream().allMatch(phrase -> phrase.matches("[ -~]+"))) {
        sql.append(" AND (")
            .append("instr(lower(body), lower(?)) OR ".repeat(hint.size()))
            .append("0)");
        values.addAll(hint);
      }
    }
    values.add(limit);
    return database.select(sql + " ORDER BY id DESC LIMIT ?", HistoryTable::read, values.toArray());
  }

  private static Row read(ResultSet row) throws SQLException {
    List<Long> causes =
        Arrays.stream(row.getString(6).split(" ", -1))
            .filter(id -> !id.isEmpty())
            .map(Long::valueOf)
            .toList();
    return new Row(
        row.getLong(1),
        row.getLong(2),
        row.getString(3),
        row.getString(4),
        row.getString(5),
        causes,
        row.getString(7));
  }
}
