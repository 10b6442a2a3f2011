package coda.context.time;

import coda.context.DiagnosticException;
import coda.context.engine.Database;
import coda.context.syntax.AtomPattern;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.context.syntax.Watch;
import coda.support.UndoLog;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What one app or host remembers for its literals over time. It keeps the memory predicates of some
 * watches stated in a database. Its owner does two things:
 *
 * <ul>
 *   <li>It calls {@link #sample} at each rest. That changes the truth of no literal.
 *   <li>It calls {@link #expire} at {@link #nextExpiry}, and then settles.
 * </ul>
 *
 * <p>Both cost in proportion to the atoms that they concern, however many times are running.
 */
public final class Memory implements AutoCloseable {
  /** The time of the next expiry, if no time is running. */
  public static final long NEVER = Long.MAX_VALUE;

  /** Hears each change to the {@linkplain #stored stored form}. An empty flag removes the fact. */
  public interface Journal {
    void put(Fact fact, Optional<Boolean> flag);
  }

  /** Hears of each watched atom that has come or gone since the last rest. */
  public interface SpellObserver {
    /** Takes the values of the atom's kept columns. It must not use the database. */
    void began(AtomPattern atom, List<Constant> row, boolean holds);
  }

  /** Passes changes of spells on to the journal, if there is one. */
  static final class Recorder {
    private @Nullable Journal journal;
    SpellObserver observer = (atom, row, holds) -> {};

    void replace(@Nullable Spell before, @Nullable Spell after, Function<Spell, Fact> stored) {
      if (journal != null && before != null) {
        journal.put(stored.apply(before), Optional.empty());
      }
      if (journal != null && after != null) {
        journal.put(stored.apply(after), Optional.of(after.holds()));
      }
    }
  }

  final Database database;
  private final Map<AtomPattern, WatchMemory> watches = new LinkedHashMap<>();
  private final UndoLog log = new UndoLog();
  private final Recorder recorder = new Recorder();

  /** Makes a memory that has seen no rest. Close it after use. */
  public Memory(Database database, List<Watch> watches) {
    this.database = database;
    watches.forEach(
        watch -> this.watches.put(watch.atom(), new WatchMemory(database, watch, log, recorder)));
  }

  public void observe(SpellObserver observer) {
    recorder.observer = observer;
  }

  public boolean watchesNothing() {
    return watches.isEmpty();
  }

  /** Notes which of the watched atoms hold at a rest. */
  public void sample(long now) {
    for (WatchMemory watch : watches.values()) {
      try {
        watch.sample(now);
      } catch (DiagnosticException ruleFails) {
        // Its atoms stay as they were last seen. Any goal that needs them reports the error.
      }
    }
  }

  /** Returns the time at which a running time next runs out, or {@link #NEVER}. */
  public long nextExpiry() {
    long next = NEVER;
    for (WatchMemory watch : watches.values()) {
      next = Math.min(next, watch.nextExpiry());
    }
    return next;
  }

  /** Returns the times that are running. */
  public List<Countdown> countdowns(long now) {
    List<Countdown> running = new ArrayList<>();
    watches.values().forEach(watch -> watch.addCountdowns(now, running));
    return running;
  }

  /** Lets all times run out that are due by some time. Returns the predicates that may differ. */
  public Set<Predicate> expire(long now) {
    Set<Predicate> changed = new HashSet<>();
    for (WatchMemory watch : watches.values()) {
      if (watch.nextExpiry() <= now) {
        watch.expire(now);
        changed.addAll(watch.watch.memory());
      }
    }
    return changed;
  }

  /** Returns all that it remembers, as facts with a flag. */
  public Map<Fact, Boolean> stored() {
    Map<Fact, Boolean> stored = new HashMap<>();
    watches.values().forEach(watch -> watch.store(stored));
    return stored;
  }

  /**
   * Goes on from what an earlier run, or another version, has {@link #stored}. It keeps the atoms
   * that both watch, and takes each to have stayed as it was last seen.
   */
  public void resume(Map<Fact, Boolean> stored, long now) {
    watches.values().forEach(watch -> watch.resume(stored, now));
  }

  /** Brings a journal that has some stored form up to date, and keeps it so from now on. */
  public void recordTo(Journal journal, Map<Fact, Boolean> recorded) {
    Map<Fact, Boolean> present = stored();
    recorded.keySet().stream()
        .filter(fact -> !present.containsKey(fact))
        .forEach(fact -> journal.put(fact, Optional.empty()));
    present.forEach(
        (fact, flag) -> {
          if (!flag.equals(recorded.get(fact))) {
            journal.put(fact, Optional.of(flag));
          }
        });
    recorder.journal = journal;
  }

  /**
   * Returns what puts the memory and its facts back as they are now. Any journal of the database
   * from the same moment must be rolled back first.
   */
  public Runnable checkpoint() {
    return log.mark();
  }

  /** Returns what watches all that a pattern matches, if anything does. */
  Optional<WatchMemory> watching(AtomPattern pattern) {
    return Optional.ofNullable(watches.get(pattern.general()))
        .filter(each -> each.watch.covers(pattern.values()));
  }

  /** Returns the patterns that it watches of a predicate. */
  List<AtomPattern> patternsOf(Predicate predicate) {
    return watches.values().stream()
        .filter(each -> each.watch.atom().predicate().equals(predicate))
        .flatMap(each -> each.watch.patterns().stream())
        .toList();
  }

  @Override
  public void close() {
    watches.values().forEach(WatchMemory::close);
  }

  /** Returns the hidden facts that it keeps stated. */
  public List<Fact> facts() {
    return watches.values().stream()
        .flatMap(each -> each.watch.memory().stream())
        .flatMap(predicate -> database.statedFacts(predicate).stream())
        .toList();
  }

  /**
   * Returns the {@link #facts} that a memory would have once it had {@linkplain #resume resumed}.
   */
  public static List<Fact> factsOf(List<Watch> watches, Map<Fact, Boolean> stored, long now) {
    if (stored.isEmpty()) {
      return List.of();
    }
    try (Memory memory =
        new Memory(new Database(List.of(), Database.DEFAULT_MAX_DERIVED), watches)) {
      memory.resume(stored, now);
      return memory.facts();
    }
  }
}
