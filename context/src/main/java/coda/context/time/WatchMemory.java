package coda.context.time;

import static java.util.Objects.requireNonNull;

import coda.context.Span;
import coda.context.engine.Database;
import coda.context.engine.PreparedGoal;
import coda.context.syntax.Atom;
import coda.context.syntax.AtomPattern;
import coda.context.syntax.BoundVariables;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Rule;
import coda.context.syntax.Temporal;
import coda.context.syntax.Term;
import coda.context.syntax.Watch;
import coda.support.UndoLog;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * What is remembered for one {@link Watch}: the spell of each atom, and since when each of its
 * patterns has been watched.
 *
 * <p>A rest must cost what has changed since the last one. So two materialised views compare the
 * atoms {@code A} with those that held then, and the engine maintains them by delta:
 *
 * <pre>
 * rose(X) :- A(X), not seen(X).
 * fell(X) :- seen(X), not A(X).
 * </pre>
 */
final class WatchMemory implements AutoCloseable {
  /**
   * How many atoms are remembered after their last time has run out. No literal of the watch needs
   * them, but a question or a replacement may have a longer duration.
   */
  static final int MAX_LAPSED = 10_000;

  final Watch watch;
  private final Database database;
  private final StoredSpells codec;
  private final Database views;
  private final Predicate seen;
  private final PreparedGoal rose;
  private final PreparedGoal fell;
  private final SpellTable atoms;
  private final Memory.Recorder recorder;

  /** For each pattern, a table whose one row has no columns, once it is watched. */
  private final Map<AtomPattern, SpellTable> patterns = new LinkedHashMap<>();

  WatchMemory(Database database, Watch watch, UndoLog log, Memory.Recorder recorder) {
    this.watch = watch;
    this.recorder = recorder;
    this.database = database;
    this.codec = new StoredSpells(watch.atom());
    int arity = watch.atom().columns().size();
    this.seen = new Predicate("seen atom", arity);
    Predicate risen = new Predicate("risen atom", arity);
    Predicate fallen = new Predicate("fallen atom", arity);
    this.views = database.layer(rules(risen, fallen), Map.of(watch.atom().predicate(), database));
    this.rose = allOf(risen);
    this.fell = allOf(fallen);
    this.atoms =
        new SpellTable(
            database,
            memoryOf(watch, temporal -> !temporal.isOfPattern()),
            log,
            (row, before, after) -> {
              markSeen(row, after != null && after.holds());
              recorder.replace(before, after, spell -> codec.ofAtom(row, spell));
            });
    for (AtomPattern pattern : watch.patterns()) {
      patterns.put(
          pattern,
          new SpellTable(
              database,
              memoryOf(
                  watch,
                  temporal ->
                      temporal.role() == Temporal.Role.WATCHED && temporal.atom().equals(pattern)),
              log,
              (row, before, after) ->
                  recorder.replace(before, after, spell -> codec.ofPattern(pattern, spell))));
    }
  }

  private static List<Predicate> memoryOf(
      Watch watch, java.util.function.Predicate<Temporal> wanted) {
    return watch.memory().stream()
        .filter(each -> wanted.test(requireNonNull(each.temporal())))
        .toList();
  }

  private List<Rule> rules(Predicate risen, Predicate fallen) {
    List<Rule> rules = new ArrayList<>();
    Span span = watch.span();
    for (AtomPattern pattern : watch.patterns()) {
      List<Term> terms = pattern.terms(span);
      rules.add(difference(risen, terms, pattern.atom(terms, span), new Atom(seen, terms, span)));
    }
    List<Term> any = watch.atom().terms(span);
    rules.add(difference(fallen, any, new Atom(seen, any, span), watch.atom().atom(any, span)));
    return rules;
  }

  private static Rule difference(Predicate head, List<Term> terms, Atom holds, Atom fails) {
    List<Literal> body = List.of(new Literal.Match(holds, false), new Literal.Match(fails, true));
    return new Rule(new Atom(head, terms, holds.span()), new Goal(body, holds.span()));
  }

  private PreparedGoal allOf(Predicate view) {
    Goal goal = Goal.of(Atom.any(view, watch.span()));
    return views.prepare(goal, BoundVariables.boundVariables(goal));
  }

  private void markSeen(List<Constant> row, boolean holds) {
    if (holds) {
      views.tell(new Fact(seen, row));
    } else {
      views.retract(new Fact(seen, row));
    }
  }

  /** Begins a new spell for each atom that has come or gone since the last rest. */
  void sample(long now) {
    List<List<Constant>> risen = rose.answers(List.of());
    List<List<Constant>> fallen = fell.answers(List.of());
    risen.forEach(row -> begin(row, true, now));
    fallen.forEach(row -> begin(row, false, now));
    for (SpellTable table : patterns.values()) {
      if (table.get(List.of()) == null) {
        table.put(List.of(), new Spell(true, now), now);
      }
    }
    atoms.trim(MAX_LAPSED, (row, spell) -> forgetBefore(row, spell.since(), now));
  }

  private void begin(List<Constant> row, boolean holds, long now) {
    atoms.put(row, new Spell(holds, now), now);
    recorder.observer.began(watch.atom(), row, holds);
  }

  /** A pattern that has forgotten an atom counts as watched only since that atom last held. */
  private void forgetBefore(List<Constant> row, long time, long now) {
    patterns.forEach(
        (pattern, table) -> {
          if (pattern.covers(row) && requireNonNull(table.get(List.of())).since() < time) {
            table.put(List.of(), new Spell(true, time), now);
          }
        });
  }

  long nextExpiry() {
    long next = atoms.nextExpiry();
    for (SpellTable table : patterns.values()) {
      next = Math.min(next, table.nextExpiry());
    }
    return next;
  }

  /** Adds the times that are running, and that some literal reads. */
  void addCountdowns(long now, List<Countdown> running) {
    for (Predicate predicate : watch.memory()) {
      Temporal memory = requireNonNull(predicate.temporal());
      BiConsumer<List<?>, Spell> add =
          (values, spell) -> {
            long end = spell.runsOut(memory, now);
            if (end != Memory.NEVER) {
              running.add(new Countdown(watch.atom().applied(values), memory, end));
            }
          };
      if (memory.role() == Temporal.Role.WATCHED) {
        List<String> values =
            memory.atom().values().stream().map(value -> Objects.toString(value, "_")).toList();
        requireNonNull(patterns.get(memory.atom()))
            .forEach((row, spell) -> add.accept(values, spell));
      } else if (!memory.isOfPattern()) {
        watch.patternsReading(predicate).forEach(pattern -> forEach(pattern, add::accept));
      }
    }
  }

  void expire(long now) {
    atoms.expire(now);
    patterns.values().forEach(table -> table.expire(now));
  }

  /** Passes on the spells of the atoms that a pattern matches. */
  void forEach(AtomPattern pattern, BiConsumer<List<Constant>, Spell> action) {
    List<Constant> fixed = pattern.values().stream().filter(Objects::nonNull).toList();
    if (fixed.size() == pattern.values().size()) {
      Optional.ofNullable(atoms.get(fixed)).ifPresent(spell -> action.accept(fixed, spell));
      return;
    }
    atoms.forEach(
        (row, spell) -> {
          if (pattern.covers(row)) {
            action.accept(row, spell);
          }
        });
  }

  /** Returns since when all that a pattern matches has been watched, if it has. */
  Optional<Spell> watching(AtomPattern wanted) {
    return patterns.entrySet().stream()
        .filter(each -> each.getKey().covers(wanted.values()))
        .flatMap(each -> Stream.ofNullable(each.getValue().get(List.of())))
        .min(Comparator.comparingLong(Spell::since));
  }

  /** Adds all that it remembers, in its stored form. */
  void store(Map<Fact, Boolean> into) {
    atoms.forEach((row, spell) -> into.put(codec.ofAtom(row, spell), spell.holds()));
    patterns.forEach(
        (pattern, table) ->
            table.forEach((row, spell) -> into.put(codec.ofPattern(pattern, spell), true)));
  }

  /** Replaces what it remembers with the part of a stored memory that it watches too. */
  void resume(Map<Fact, Boolean> stored, long now) {
    atoms.clear();
    patterns.values().forEach(SpellTable::clear);
    codec.read(
        stored,
        (row, spell) -> {
          if (watch.covers(row)) {
            atoms.put(row, spell, now);
          }
        },
        (old, spell) ->
            patterns.forEach(
                (pattern, table) -> {
                  Spell known = table.get(List.of());
                  if (old.covers(pattern.values())
                      && (known == null || spell.since() < known.since())) {
                    table.put(List.of(), spell, now);
                  }
                }));
    memoryOf(watch, temporal -> temporal.role() == Temporal.Role.WIDENED)
        .forEach(this::noteWidening);
  }

  private void noteWidening(Predicate widened) {
    AtomPattern pattern = requireNonNull(widened.temporal()).atom();
    Spell watched = requireNonNull(patterns.get(pattern)).get(List.of());
    List<Spell> spells = new ArrayList<>();
    forEach(pattern, (row, spell) -> spells.add(spell));
    if (spells.stream().anyMatch(spell -> watched == null || spell.since() < watched.since())) {
      database.tell(new Fact(widened, List.of()));
    } else {
      database.retract(new Fact(widened, List.of()));
    }
  }

  @Override
  public void close() {
    views.close();
  }
}
