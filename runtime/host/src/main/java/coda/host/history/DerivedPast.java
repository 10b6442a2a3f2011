package coda.host.history;

import coda.context.DiagnosticException;
import coda.context.engine.Database;
import coda.context.engine.PreparedGoal;
import coda.context.syntax.ClockPredicate;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import coda.host.store.HistoryTable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Finds the change that made a derived fact hold. It copies the fact's {@link GoalCone}, and undoes
 * the stored changes in the copy, the newest first, until the fact no longer follows.
 */
final class DerivedPast {
  private static final int MAX_UNDONE = 5000;
  private static final int ROWS_AT_ONCE = 100;
  private static final long MAX_DERIVED = 1_000_000;

  private final HistoryReader reader;
  private final String app;
  private final Goal goal;
  private final Set<GoalCone.Influence> cone;

  /** The database is that of the app or, if its name is empty, of the host. */
  DerivedPast(HistoryReader reader, String app, Database database, FactPattern pattern) {
    this.reader = reader;
    this.app = app;
    this.goal = Goal.of(pattern.atom()).withNamedWildcards();
    this.cone = GoalCone.of(database, goal);
  }

  /** Returns nothing where the history cannot tell, as for a fact that depends on time. */
  Optional<HistoryEntry> lastCause(long until) {
    Map<Predicate, Database> owners = new HashMap<>();
    for (GoalCone.Influence each : cone) {
      Predicate predicate = each.pattern().predicate();
      if (predicate.isHidden()
          || ClockPredicate.includes(predicate)
          || !owners.computeIfAbsent(predicate, any -> each.owner()).equals(each.owner())) {
        return Optional.empty();
      }
    }
    List<Rule> rules = new ArrayList<>();
    owners.forEach(
        (predicate, owner) ->
            owner.rules().rulesOf(predicate).forEach(rule -> rules.add(owner.asWritten(rule))));
    try (Database copy = new Database(rules, MAX_DERIVED)) {
      cone.forEach(
          each ->
              each.owner()
                  .statedFacts(each.pattern().predicate(), each.pattern().values())
                  .forEach(copy::tell));
      return rewind(copy, until);
    } catch (DiagnosticException ruleFails) {
      return Optional.empty();
    }
  }

  private Optional<HistoryEntry> rewind(Database copy, long until) {
    List<String> hint =
        cone.stream()
            .map(each -> each.pattern().phrases())
            .map(phrases -> phrases.get(phrases.size() - 1))
            .distinct()
            .toList();
    HistoryTable.Selection selection =
        new HistoryTable.Selection(
            HistoryReader.OF_FACTS, null, List.of(), List.of(hint), Long.MIN_VALUE, Long.MAX_VALUE);
    PreparedGoal question =
        copy.prepare(goal, goal.variables().stream().map(Term.Variable::name).toList());
    Set<List<Constant>> after = answersOf(question);
    long before = Long.MAX_VALUE;
    for (int undone = 0; undone < MAX_UNDONE; undone += ROWS_AT_ONCE) {
      List<HistoryEntry> entries =
          reader.newest(selection, before, this::bearsOnGoal, ROWS_AT_ONCE);
      for (HistoryEntry entry : entries) {

        if (!undo(entry, copy)) {
          return Optional.empty();
        }
        Set<List<Constant>> earlier = answersOf(question);
        if (!earlier.containsAll(after) && entry.row.time() <= until) {
          return Optional.of(entry);
        }
        after = earlier;
        before = entry.id();
      }
      if (entries.size() < ROWS_AT_ONCE) {
        break;
      }
    }
    return Optional.empty();
  }

  private static Set<List<Constant>> answersOf(PreparedGoal question) {
    return question.answers(List.of()).stream().map(List::copyOf).collect(Collectors.toSet());
  }

  private boolean bearsOnGoal(HistoryEntry entry) {
    boolean isVisible =
        entry.row.app().isEmpty()
            || entry.row.app().equals(app)
            || entry.row.kind().equals(EntryKind.OUTPUT.word);
    return isVisible && entry.body.facts().anyMatch(this::isInCone);
  }

  private boolean isInCone(Fact fact) {
    return cone.stream().anyMatch(each -> each.pattern().matches(fact));
  }

  /** Returns false if the entry does not fit the facts, since a later one has been dropped. */
  private boolean undo(HistoryEntry entry, Database copy) {
    return entry.body.told().stream().filter(this::isInCone).allMatch(copy::retract)
        && entry.body.retracted().stream().filter(this::isInCone).allMatch(copy::tell);
  }
}
