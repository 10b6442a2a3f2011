package coda.host.history;

import static java.util.Objects.requireNonNull;

import coda.context.Source;
import coda.context.Span;
import coda.context.engine.Database;
import coda.context.syntax.Atom;
import coda.context.syntax.AtomPattern;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Temporal;
import coda.support.text.Durations;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;

/** Remembers what began each running time, to name that as the cause when the time runs out. */
final class RunningTimes {
  static final Span NOWHERE = Span.startOf(new Source("<history>", ""));
  private static final int MAX_REMEMBERED = 50_000;

  /** A watched atom of an app or, with an empty name, of the host. */
  private record WatchedAtom(String app, AtomPattern pattern, List<Constant> row) {
    Atom atom() {
      return pattern.atom(
          Atom.of(new Fact(pattern.predicate(), row), NOWHERE).arguments(), NOWHERE);
    }
  }

  private record Beginning(Database database, WatchedAtom watched, Rewinder.Turn turn) {}

  private final List<Beginning> unexplained = new ArrayList<>();

  /** The causes of each atom's present spell, the oldest spell first. */
  private final Map<WatchedAtom, List<Draft>> causes = new LinkedHashMap<>();

  /** Finds the stored entry that last made a fact hold or go, for a spell of an earlier run. */
  private final BiFunction<FactPattern, Boolean, List<Draft>> lastChange;

  RunningTimes(BiFunction<FactPattern, Boolean, List<Draft>> lastChange) {
    this.lastChange = lastChange;
  }

  void began(
      String app, Database database, AtomPattern pattern, List<Constant> row, boolean holds) {
    WatchedAtom watched = new WatchedAtom(app, pattern, row);
    unexplained.add(
        new Beginning(database, watched, new Rewinder.Turn(Goal.of(watched.atom()), holds)));
  }

  /**
   * Finds the causes of the spells that have just begun. Call this before any other fact changes.
   */
  void explain(Rewinder rewinder) {
    if (unexplained.isEmpty()) {
      return;
    }
    Map<Database, List<Rewinder.Turn>> turns = new LinkedHashMap<>();
    unexplained.forEach(
        each -> turns.computeIfAbsent(each.database, key -> new ArrayList<>()).add(each.turn));
    turns.forEach((database, each) -> rewinder.explain(database, each, true));
    for (Beginning each : unexplained) {
      causes.remove(each.watched);
      causes.put(each.watched, each.turn.causes);
      if (causes.size() > MAX_REMEMBERED) {
        causes.remove(causes.keySet().iterator().next());
      }
    }
    unexplained.clear();
  }

  /**
   * Returns the entry for a fact of a memory that has come or gone, if that is a time running out.
   * Otherwise the memory has only caught up with the facts.
   */
  Optional<Draft> ranOut(String app, Fact memory, boolean isStated, long time) {
    Temporal temporal = requireNonNull(memory.predicate().temporal());
    Temporal.Role role = temporal.role();
    if (role == Temporal.Role.WIDENED || isStated == (role == Temporal.Role.RECENT)) {
      return Optional.empty();
    }
    String duration = Durations.writeWithDays(temporal.duration());
    Draft entry =
        new Draft(EntryKind.TIME, app, memory.predicate().name(), time).from(EntrySource.TIMER);
    if (role == Temporal.Role.WATCHED) {
      return Optional.of(
          entry.saying(
              temporal.atom().toString().replace('*', '_') + " has been watched for " + duration));
    }
    WatchedAtom watched = new WatchedAtom(app, temporal.atom(), memory.values());
    Atom atom = watched.atom();
    List<Draft> known = causes.get(watched);
    return Optional.of(
        entry
            .saying(atom + (isStated ? " has held for " : " has not held for ") + duration)
            .mentioning(mention(atom))
            .causedBy(known != null ? known : lastChange.apply(FactPattern.of(atom), isStated)));
  }

  /** Returns an atom as a fact to search by, with the string {@code _} where it has no constant. */
  static Fact mention(Atom atom) {
    List<Constant> values = new ArrayList<>();
    atom.constants().forEach(value -> values.add(value == null ? Constant.of("_") : value));
    return new Fact(atom.predicate(), values);
  }
}
