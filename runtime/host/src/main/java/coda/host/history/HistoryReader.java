package coda.host.history;

import coda.context.engine.Database;
import coda.context.syntax.Fact;
import coda.host.store.HistoryTable;
import coda.host.store.HistoryTable.Row;
import coda.host.store.HistoryTable.Selection;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Answers questions about the committed history. Only the loop's thread may call this. */
public final class HistoryReader {
  private static final int MAX_CHAIN = 500;
  private static final int ROWS_AT_ONCE = 128;
  static final List<String> OF_FACTS = List.of(EntryKind.CHANGE.word, EntryKind.OUTPUT.word);

  /**
   * Which entries are wanted. The times are inclusive, in milliseconds since 1970.
   *
   * @param kinds empty for any
   * @param about the text of a {@link HistorySearch}
   */
  public record Filter(
      List<EntryKind> kinds,
      @Nullable String app,
      @Nullable String about,
      long since,
      long until) {}

  private final HistoryTable table;
  private final Supplier<Instant> clock;

  private final Database host;

  /** The name of the app that has each database now, which is empty for the host's. */
  private final Map<Database, String> owners;

  HistoryReader(
      HistoryTable table, Supplier<Instant> clock, Database host, Map<Database, String> owners) {
    this.host = host;
    this.owners = owners;
    this.table = table;
    this.clock = clock;
  }

  public Instant now() {
    return clock.get();
  }

  /** Returns the newest few entries that pass a filter, of those whose ids are below one. */
  public HistoryPage page(Filter filter, long before, int limit) {
    HistorySearch search = HistorySearch.of(filter.about, host);
    List<String> kinds = filter.kinds.stream().map(kind -> kind.word).toList();
    List<HistoryEntry> found =
        newest(
            new Selection(kinds, filter.app, List.of(), search.hints(), filter.since, filter.until),
            before,
            search::finds,
            limit + 1);
    return new HistoryPage(
        found.subList(0, Math.min(limit, found.size())), found.size() > limit, now());
  }

  List<HistoryEntry> newest(
      Selection selection, long before, Predicate<HistoryEntry> test, int count) {
    List<HistoryEntry> found = new ArrayList<>();
    // The first row is mostly the one wanted, and a search for more may scan the whole table.
    for (int batch = count; found.size() < count; batch = Math.max(count, ROWS_AT_ONCE)) {
      List<Row> rows = table.before(before, selection, batch);
      rows.stream()
          .map(HistoryEntry::new)
          .filter(test)
          .limit(count - found.size())
          .forEach(found::add);
      if (rows.size() < batch) {
        break;
      }
      before = rows.get(rows.size() - 1).id();
    }
    return found;
  }

  /**
   * Returns the entry that last made a fact hold (true) or go, by some time.
   *
   * @param app whose own facts and outputs come before the host's facts; null for anyone's
   */
  public Optional<HistoryEntry> lastChange(
      FactPattern pattern, boolean holds, @Nullable String app, long until) {
    Optional<HistoryEntry> found =
        newest(
                new Selection(OF_FACTS, app, pattern.phrases(), Long.MIN_VALUE, until),
                Long.MAX_VALUE,
                entry ->
                    (holds ? entry.body.told() : entry.body.retracted())
                        .stream().anyMatch(pattern::matches),
                1)
            .stream()
            .findFirst();
    return app == null || app.isEmpty()
        ? found
        : found.or(() -> lastChange(pattern, holds, "", until));
  }

  /**
   * Returns the entry that last made a fact hold by some time, whether it is stated or derived.
   *
   * @param app as for {@link #lastChange}
   */
  public Optional<HistoryEntry> why(FactPattern pattern, @Nullable String app, long until) {
    return lastChange(pattern, true, app, until)
        .or(
            () ->
                owners.entrySet().stream()
                    .filter(
                        owner ->
                            app == null
                                || owner.getValue().isEmpty()
                                || owner.getValue().equals(app))
                    .filter(
                        owner ->
                            owner.getKey().ownerOf(pattern.predicate()).equals(owner.getKey())
                                && !owner.getKey().rules().rulesOf(pattern.predicate()).isEmpty())
                    .sorted(Map.Entry.<Database, String>comparingByValue().reversed())
                    .flatMap(
                        owner ->
                            new DerivedPast(this, owner.getValue(), owner.getKey(), pattern)
                                .lastCause(until).stream())
                    .findFirst());
  }

  /** Returns the row in which each output came, unless it has gone since. */
  Map<Fact, Row> holdingOutputs() {
    Selection all =
        new Selection(
            List.of(EntryKind.OUTPUT.word), null, List.of(), Long.MIN_VALUE, Long.MAX_VALUE);
    List<Row> rows = table.before(Long.MAX_VALUE, all, Integer.MAX_VALUE);
    Map<Fact, Row> holding = new HashMap<>();
    for (int i = rows.size() - 1; i >= 0; i--) {
      Row row = rows.get(i);
      EntryBody body = EntryBody.read(row.body());
      body.retracted().forEach(holding::remove);
      body.told().forEach(output -> holding.put(output, row));
    }
    return holding;
  }

  /** Tells whether an entry has ever had an id. */
  public boolean hasIssued(long id) {
    return id >= 1 && id <= table.lastId();
  }

  /** Returns an entry with its causes and effects, unless it is not kept. */
  public Optional<HistoryChain> chain(long id) {
    return table.find(id).map(HistoryEntry::new).map(this::chain);
  }

  public HistoryChain chain(HistoryEntry entry) {
    // A cause has a lower id than its effect, so going in the order of ids meets each entry once.
    List<HistoryEntry> causes = new ArrayList<>();
    List<Long> dropped = new ArrayList<>();
    NavigableSet<Long> earlier = new TreeSet<>(entry.causes());
    while (!earlier.isEmpty() && causes.size() < MAX_CHAIN) {
      long id = earlier.last();
      earlier.remove(id);
      Optional<Row> row = table.find(id);
      row.ifPresentOrElse(found -> causes.add(new HistoryEntry(found)), () -> dropped.add(id));
      row.ifPresent(found -> earlier.addAll(found.causes()));
    }
    List<HistoryEntry> effects = new ArrayList<>();
    NavigableSet<Long> later = new TreeSet<>(table.effectsOf(entry.id(), MAX_CHAIN + 1));
    while (!later.isEmpty() && effects.size() < MAX_CHAIN) {
      long id = later.first();
      later.remove(id);
      table.find(id).ifPresent(row -> effects.add(new HistoryEntry(row)));
      later.addAll(table.effectsOf(id, MAX_CHAIN + 1));
    }
    return new HistoryChain(entry, causes, effects, dropped, earlier.isEmpty() && later.isEmpty());
  }

  /** Returns a reading between two times, from the value that it had at the first. */
  public Series series(FactPattern pattern, @Nullable String app, long since, long until) {
    Selection between = new Selection(OF_FACTS, app, pattern.phrases(), since, until);
    List<Row> rows = new ArrayList<>(table.before(Long.MAX_VALUE, between, Integer.MAX_VALUE));
    if (since > Long.MIN_VALUE) {
      Selection earlier =
          new Selection(OF_FACTS, app, pattern.phrases(), Long.MIN_VALUE, since - 1);
      // The old value may be retracted after the new one is told, so two entries are needed.
      newest(earlier, Long.MAX_VALUE, entry -> entry.body.facts().anyMatch(pattern::matches), 2)
          .forEach(entry -> rows.add(entry.row));
    }
    return new Series(pattern, rows, since, now());
  }
}
