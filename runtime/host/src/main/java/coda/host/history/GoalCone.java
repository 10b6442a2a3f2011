package coda.host.history;

import coda.context.engine.Database;
import coda.context.syntax.Constant;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A goal's cone of influence: the patterns of all facts that it may depend on. Constants are passed
 * down through the heads of rules, so {@code cold(hall)} depends on {@code celsius(hall, _)} alone.
 */
final class GoalCone {
  /** Past this many patterns constants are no longer passed down, which bounds the search. */
  private static final int MAX_PRECISE = 500;

  /** A pattern, in the database that has its facts and rules. */
  record Influence(Database owner, FactPattern pattern) {}

  private final Set<Influence> found = new HashSet<>();
  private final Deque<Influence> frontier = new ArrayDeque<>();

  private GoalCone() {}

  static Set<Influence> of(Database database, Goal goal) {
    GoalCone cone = new GoalCone();
    cone.add(database, goal);
    while (!cone.frontier.isEmpty()) {
      Influence next = cone.frontier.remove();
      for (Rule rule : next.owner.rules().rulesOf(next.pattern.predicate())) {
        bodyFor(rule, next.pattern).ifPresent(body -> cone.add(next.owner, body));
      }
    }
    return cone.found;
  }

  private void add(Database database, Goal goal) {
    for (Literal.Match match : goal.matches()) {
      FactPattern pattern = FactPattern.of(match.atom());
      if (found.size() >= MAX_PRECISE) {
        pattern =
            new FactPattern(
                pattern.predicate(), Collections.nCopies(pattern.values().size(), null));
      }
      Influence influence = new Influence(database.ownerOf(pattern.predicate()), pattern);
      if (found.add(influence)) {
        frontier.add(influence);
      }
    }
  }

  /** Returns a rule's body with a pattern's constants, unless the head has other ones. */
  private static Optional<Goal> bodyFor(Rule rule, FactPattern wanted) {
    Map<String, Constant> bindings = new HashMap<>();
    List<Term> head = rule.head().arguments();
    for (int i = 0; i < head.size(); i++) {
      Constant value = wanted.values().get(i);
      if (value != null && head.get(i) instanceof Term.Variable variable) {
        bindings.put(variable.name(), value);
      } else if (value != null
          && head.get(i) instanceof Term.Value fixed
          && !fixed.constant().equals(value)) {
        return Optional.empty();
      }
    }
    return Optional.of(
        rule.body()
            .map(
                leaf -> {
                  Constant value =
                      leaf instanceof Term.Variable variable ? bindings.get(variable.name()) : null;
                  return value == null ? leaf : new Term.Value(value, leaf.span());
                }));
  }
}
