package coda.context.time;

import static java.util.Objects.requireNonNull;

import coda.context.engine.Database;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.support.UndoLog;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The spells of some rows, and the memory facts that follow from them. It keeps those facts stated
 * in a database, and has a priority queue of the times at which they next change.
 */
final class SpellTable {
  /** Hears of each row whose spell begins, changes or is forgotten, also in an undo. */
  interface Listener {
    void changed(List<Constant> row, @Nullable Spell before, @Nullable Spell after);
  }

  /** A row, with its facts stated as of one time. They hold good until it is {@code due}. */
  private record Entry(List<Constant> row, Spell spell, long asOf, long due) {}

  private final Database database;
  private final List<Predicate> memory;
  private final UndoLog log;
  private final Listener listener;
  private final Map<List<Constant>, Entry> entries = new HashMap<>();
  private final NavigableSet<Entry> running = orderedBy(Entry::due);

  /** The rows that no longer hold and have no running time, the oldest first. */
  private final NavigableSet<Entry> lapsed = orderedBy(entry -> entry.spell.since());

  SpellTable(Database database, List<Predicate> memory, UndoLog log, Listener listener) {
    this.database = database;
    this.memory = memory;
    this.log = log;
    this.listener = listener;
  }

  private static NavigableSet<Entry> orderedBy(ToLongFunction<Entry> time) {
    return new TreeSet<>(
        Comparator.comparingLong(time).thenComparing(Entry::row, Fact::compareRows));
  }

  @Nullable Spell get(List<Constant> row) {
    Entry entry = entries.get(row);
    return entry == null ? null : entry.spell;
  }

  void forEach(BiConsumer<List<Constant>, Spell> action) {
    entries.forEach((row, entry) -> action.accept(row, entry.spell));
  }

  /** Gives a row a spell, and states its facts as they are at some time. */
  void put(List<Constant> row, Spell spell, long now) {
    long due = Memory.NEVER;
    for (Predicate predicate : memory) {
      due = Math.min(due, spell.runsOut(requireNonNull(predicate.temporal()), now));
    }
    replaceUndoably(row, new Entry(row, spell, now, due));
  }

  void clear() {
    List.copyOf(entries.keySet()).forEach(row -> replaceUndoably(row, null));
  }

  /** Forgets the oldest lapsed rows, so that only some are left, and passes on each. */
  void trim(int kept, BiConsumer<List<Constant>, Spell> forgotten) {
    while (lapsed.size() > kept) {
      Entry oldest = lapsed.first();
      replaceUndoably(oldest.row, null);
      forgotten.accept(oldest.row, oldest.spell);
    }
  }

  long nextExpiry() {
    return running.isEmpty() ? Memory.NEVER : running.first().due;
  }

  /** Lets the times run out that are due by some time. */
  void expire(long now) {
    while (nextExpiry() <= now) {
      Entry first = running.first();
      put(first.row, first.spell, now);
    }
  }

  private void replaceUndoably(List<Constant> row, @Nullable Entry entry) {
    Entry before = replace(row, entry);
    log.add(() -> replace(row, before));
  }

  private @Nullable Entry replace(List<Constant> row, @Nullable Entry after) {
    Entry before = after == null ? entries.remove(row) : entries.put(row, after);
    if (before != null) {
      running.remove(before);
      lapsed.remove(before);
    }
    if (after != null && after.due != Memory.NEVER) {
      running.add(after);
    } else if (after != null && !after.spell.holds()) {
      lapsed.add(after);
    }
    for (Predicate predicate : memory) {
      Fact fact = new Fact(predicate, row);
      if (after != null && after.spell.states(requireNonNull(predicate.temporal()), after.asOf)) {
        database.tell(fact);
      } else {
        database.retract(fact);
      }
    }
    Spell old = before == null ? null : before.spell;
    Spell present = after == null ? null : after.spell;
    if (!Objects.equals(old, present)) {
      listener.changed(row, old, present);
    }
    return before;
  }
}
