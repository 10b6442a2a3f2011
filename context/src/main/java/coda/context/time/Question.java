package coda.context.time;

import static java.util.Objects.requireNonNull;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.engine.Database;
import coda.context.explain.Timeline;
import coda.context.syntax.Atom;
import coda.context.syntax.AtomPattern;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Temporal;
import coda.context.syntax.Term;
import coda.context.syntax.Watch;
import coda.support.Prose;
import coda.support.text.Durations;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A goal from outside, with the database to ask it in. Its literals over time may have any
 * duration, as long as something watches their atoms. So the database is a layer with rules and
 * memory facts for this goal alone, which are worked out from the spells. Close it after use.
 */
public final class Question implements Timeline, AutoCloseable {
  private final Function<Predicate, Database> owners;
  private final List<Memory> memories;
  private final long now;
  private final Database layer;

  /**
   * Prepares to ask a goal.
   *
   * @param base any database of the host
   * @param owners where to read each predicate
   * @param memories those to consult, in order
   * @throws DiagnosticException if nothing watches the atom of a literal over time
   */
  public Question(
      Goal goal,
      Database base,
      Function<Predicate, Database> owners,
      List<Memory> memories,
      long now) {
    this.owners = owners;
    this.memories = memories;
    this.now = now;
    List<Fact> facts = new ArrayList<>();
    for (Atom use : goal.timedAtoms()) {
      recall(use, watcherOf(use).orElseThrow(() -> unwatched(use)), facts);
    }
    Map<Predicate, Database> imports = new HashMap<>();
    goal.predicates().forEach(each -> imports.put(each.written(), owners.apply(each.written())));
    this.layer = base.layer(Watch.rulesOf(Watch.of(List.of(goal))), imports);
    facts.forEach(layer::tell);
  }

  public Database database() {
    return layer;
  }

  private static Temporal temporal(Atom use) {
    return requireNonNull(use.predicate().temporal());
  }

  private static AtomPattern patternOf(Atom use) {
    AtomPattern atom = temporal(use).atom();
    return temporal(use).role() == Temporal.Role.WATCHED
        ? atom
        : new AtomPattern(atom.predicate(), atom.columns(), use.constants());
  }

  /** Returns the memories in which a name means the predicate that it does here. */
  private Stream<Memory> memoriesOf(Predicate predicate) {
    Database owner = owners.apply(predicate).ownerOf(predicate);
    return memories.stream().filter(memory -> memory.database.ownerOf(predicate) == owner);
  }

  private Optional<WatchMemory> watcherOf(Atom use) {
    return watcherOf(use, memoriesOf(use.predicate().written()));
  }

  private static Optional<WatchMemory> watcherOf(Atom use, Stream<Memory> memories) {
    return memories.flatMap(memory -> memory.watching(patternOf(use)).stream()).findFirst();
  }

  private DiagnosticException unwatched(Atom use) {
    Predicate predicate = use.predicate().written();
    List<String> watched =
        memoriesOf(predicate)
            .flatMap(memory -> memory.patternsOf(predicate).stream())
            .map(
                pattern ->
                    pattern.applied(
                        pattern.values().stream().map(v -> Objects.toString(v, "…")).toList()))
            .distinct()
            .toList();
    return new DiagnosticException(
        Diagnostic.error(
            "unwatched",
            use.span(),
            "nothing watches " + use.written() + ", so its past is not known",
            watched.isEmpty()
                ? "only the atoms that a rule or a goal has before `for` or `within` are remembered"
                : "ask about what is watched: " + Prose.abridged(watched, 4, "or")));
  }

  /** Adds the memory facts that one hidden atom needs. */
  private void recall(Atom use, WatchMemory watcher, List<Fact> facts) {
    Temporal temporal = temporal(use);
    Predicate memory = temporal.memory();
    BiConsumer<List<Constant>, Spell> add =
        (row, spell) -> {
          if (spell.states(requireNonNull(memory.temporal()), now)) {
            facts.add(new Fact(memory, row));
          }
        };
    if (temporal.role() == Temporal.Role.WATCHED) {
      watcher.watching(temporal.atom()).ifPresent(spell -> add.accept(List.of(), spell));
    } else {
      watcher.forEach(patternOf(use), add);
    }
  }

  @Override
  public String remarkOn(Database owner, Atom use) {
    Optional<WatchMemory> watcher =
        owner == layer
            ? watcherOf(use)
            : watcherOf(use, memories.stream().filter(memory -> memory.database == owner));
    return watcher.map(each -> remarkOn(use, each)).orElse("");
  }

  private String remarkOn(Atom use, WatchMemory watcher) {
    Temporal temporal = temporal(use);
    Optional<Spell> watching = watcher.watching(patternOf(use));
    if (watching.isEmpty()) {
      return "not watched yet";
    }
    if (temporal.role() == Temporal.Role.WATCHED) {
      return "watched for only " + age(watching.get()) + timeLeft(watching.get(), temporal);
    }
    Map<List<Constant>, Spell> spells = new HashMap<>();
    watcher.forEach(patternOf(use), spells::put);
    // The nearest to holding is the one that has held longest or, if none holds, that held last.
    Comparator<Spell> nearest =
        Comparator.comparing((Spell spell) -> !spell.holds())
            .thenComparingLong(spell -> spell.holds() ? spell.since() : -spell.since());
    return spells.entrySet().stream()
        .filter(each -> repeatsAgree(use, each.getKey()))
        .min(
            Map.Entry.<List<Constant>, Spell>comparingByValue(nearest)
                .thenComparing(Map.Entry::getKey, Fact::compareRows))
        .map(
            each ->
                (use.isGround() ? "" : temporal.atom().applied(each.getKey()) + " ")
                    + (each.getValue().holds()
                        ? "has held for " + age(each.getValue())
                        : "stopped holding " + age(each.getValue()) + " ago")
                    + timeLeft(each.getValue(), temporal))
        .orElse("has not held in " + age(watching.get()) + " of watching");
  }

  /** Tells whether a row has one value in all the columns of each variable. */
  private static boolean repeatsAgree(Atom use, List<Constant> row) {
    Map<String, Constant> values = new HashMap<>();
    for (int i = 0; i < row.size(); i++) {
      Constant value = row.get(i);
      if (use.arguments().get(i) instanceof Term.Variable variable
          && !values.computeIfAbsent(variable.name(), name -> value).equals(value)) {
        return false;
      }
    }
    return true;
  }

  private String age(Spell spell) {
    return Durations.spell(now - spell.since());
  }

  private String timeLeft(Spell spell, Temporal literal) {
    long end = spell.runsOut(requireNonNull(literal.memory().temporal()), now);
    return end == Memory.NEVER ? "" : "; " + Durations.spell(end - now) + " left";
  }

  @Override
  public void close() {
    layer.close();
  }
}
