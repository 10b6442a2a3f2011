package coda.host.store;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A stored first-in, first-out queue of events for each app. Memory holds only their numbers and
 * sizes, so long queues cost little of it. Changes are written with the {@link Store}'s next
 * commit.
 */
public final class EventQueue {
  /** The most events that one app's queue is meant to hold. */
  public static final int MAX_EVENTS = 100_000;

  /** The most JSON that one app's queue is meant to hold. */
  public static final int MAX_MEGABYTES = 16;

  /**
   * An event in a queue.
   *
   * @param id grows with each event, over all apps
   * @param time when it was added, in milliseconds since 1970
   */
  public record Item(long id, String app, String event, String json, long time) {}

  private record Slot(long id, String event, int size) {}

  private static final class AppQueue {
    final Deque<Slot> slots = new ArrayDeque<>();
    long size;
  }

  private final Sqlite database;
  private final String table;
  private final Map<String, AppQueue> queues = new HashMap<>();

  /** Each app that has events, by the number of its first. */
  private final NavigableMap<Long, String> heads = new TreeMap<>();

  // The queues that are split from one another share these, as they share a table.
  private final Map<Long, Item> unwritten;
  private final List<Long> deleted;
  private final AtomicLong lastId;

  EventQueue(Sqlite database, String table) {
    this.database = database;
    this.table = table;
    this.unwritten = new LinkedHashMap<>();
    this.deleted = new ArrayList<>();
    this.lastId = new AtomicLong();
    database.select(
        "SELECT app, id, event, length(json) FROM " + table + " ORDER BY id",
        row ->
            index(
                row.getString(1),
                new Slot(row.getLong(2), row.getString(3).intern(), row.getInt(4))));
  }

  private EventQueue(EventQueue whole) {
    this.database = whole.database;
    this.table = whole.table;
    this.unwritten = whole.unwritten;
    this.deleted = whole.deleted;
    this.lastId = whole.lastId;
  }

  /** Moves the events of some names to a queue of their own, which is stored with this one. */
  public EventQueue split(Set<String> events) {
    EventQueue part = new EventQueue(this);
    Map<String, AppQueue> all = Map.copyOf(queues);
    queues.clear();
    heads.clear();
    all.forEach(
        (app, queue) ->
            queue.slots.forEach(
                slot -> (events.contains(slot.event) ? part : this).index(app, slot)));
    return part;
  }

  private Slot index(String app, Slot slot) {
    AppQueue queue = queues.computeIfAbsent(app, key -> new AppQueue());
    if (queue.slots.isEmpty()) {
      heads.put(slot.id, app);
    }
    queue.slots.add(slot);
    queue.size += slot.size;
    lastId.accumulateAndGet(slot.id, Math::max);
    return slot;
  }

  /** Adds an event, whether or not the app's queue {@linkplain #isFull is full}. */
  public void add(String app, String event, String json) {
    Item item = new Item(lastId.get() + 1, app, event, json, System.currentTimeMillis());
    unwritten.put(item.id, item);
    index(app, new Slot(item.id, event, json.length()));
  }

  public boolean isFull(String app) {
    AppQueue queue = queues.get(app);
    return queue != null && (queue.slots.size() >= MAX_EVENTS || queue.size >= MAX_MEGABYTES << 20);
  }

  public int count(String app) {
    AppQueue queue = queues.get(app);
    return queue == null ? 0 : queue.slots.size();
  }

  public long count() {
    return queues.values().stream().mapToLong(queue -> queue.slots.size()).sum();
  }

  /** Returns the app whose first event is the oldest of all. */
  public Optional<String> firstApp() {
    return Optional.ofNullable(heads.firstEntry()).map(Map.Entry::getValue);
  }

  /**
   * Takes the first event from an app's queue, which must have one. It stays stored, and so comes
   * back after a restart, until it is {@linkplain #delete deleted}.
   *
   * @return nothing if another program has removed it from the database
   */
  public Optional<Item> take(String app) {
    AppQueue queue = requireNonNull(queues.get(app));
    Slot slot = queue.slots.remove();
    queue.size -= slot.size;
    heads.remove(slot.id);
    if (queue.slots.isEmpty()) {
      queues.remove(app);
    } else {
      heads.put(queue.slots.element().id, app);
    }
    return Optional.ofNullable(unwritten.get(slot.id)).or(() -> read(slot.id, app));
  }

  private Optional<Item> read(long id, String app) {
    return database
        .select(
            "SELECT event, json, time FROM " + table + " WHERE id = ?",
            row -> new Item(id, app, row.getString(1), row.getString(2), row.getLong(3)),
            id)
        .stream()
        .findFirst();
  }

  public void delete(Item taken) {
    if (unwritten.remove(taken.id) == null) {
      deleted.add(taken.id);
    }
  }

  boolean isDirty() {
    return !unwritten.isEmpty() || !deleted.isEmpty();
  }

  /** Writes the changes, within the store's transaction. */
  void write() {
    for (long id : deleted) {
      database.update("DELETE FROM " + table + " WHERE id = ?", id);
    }
    for (Item item : unwritten.values()) {
      database.update(
          "INSERT OR REPLACE INTO " + table + " VALUES (?, ?, ?, ?, ?)",
          item.id,
          item.app,
          item.event,
          item.json,
          item.time);
    }
  }

  void committed() {
    unwritten.clear();
    deleted.clear();
  }
}
