package coda.context.host;

import coda.context.check.DependencyGraph;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Traces a derived column back through the rules, to the columns from which its values are copied.
 * What holds of all their values holds of its own, which spares deriving it.
 *
 * @param sources the columns of predicates with no rules
 * @param derived the predicates on the way, whose stated facts are no part of the sources
 */
record ColumnOrigins(List<Column> sources, List<Predicate> derived) {
  record Column(Predicate predicate, int index) {}

  /** Returns the origins of a column, or null if some rule makes its values in another way. */
  static @Nullable ColumnOrigins of(Column start, DependencyGraph rules) {
    List<Column> sources = new ArrayList<>();
    List<Predicate> derived = new ArrayList<>();
    Set<Column> seen = new HashSet<>(Set.of(start));
    Deque<Column> pending = new ArrayDeque<>(seen);
    while (!pending.isEmpty()) {
      Column column = pending.remove();
      if (rules.rulesOf(column.predicate).isEmpty()) {
        sources.add(column);
      } else {
        derived.add(column.predicate);
      }
      for (Rule rule : rules.rulesOf(column.predicate)) {
        Column origin = originIn(rule, column.index);
        if (origin == null) {
          return null;
        }
        if (seen.add(origin)) {
          pending.add(origin);
        }
      }
    }
    return new ColumnOrigins(sources, derived);
  }

  private static @Nullable Column originIn(Rule rule, int index) {
    if (rule.head().arguments().get(index) instanceof Term.Variable wanted) {
      for (Literal.Match match : rule.body().ownMatches()) {
        for (int i = 0; !match.negated() && i < match.leaves().size(); i++) {
          if (match.leaves().get(i) instanceof Term.Variable v && v.name().equals(wanted.name())) {
            return new Column(match.atom().predicate(), i);
          }
        }
      }
    }
    return null;
  }
}
