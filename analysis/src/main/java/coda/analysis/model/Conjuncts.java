package coda.analysis.model;

import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Term;
import coda.support.GraphAlgorithms;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Splits a goal into parts that share no variable, and writes each in a normal form.
 *
 * <p>That shows when one case is the complement of another. Given {@code seen($x)} and then {@code
 * not seen($x)}, one of them holds, though it is not known which.
 */
final class Conjuncts {
  /** A goal, or its opposite. Goals with equal keys mean the same. */
  record Conjunct(Goal goal, String key, boolean negated) {}

  /** The comparisons that are the opposite of an = or a &lt;. */
  private static final Set<Literal.Comparison> OPPOSITES =
      Set.of(Literal.Comparison.NOT_EQUAL, Literal.Comparison.AT_LEAST, Literal.Comparison.AT_MOST);

  private Conjuncts() {}

  static List<Conjunct> of(Goal goal) {
    List<Conjunct> conjuncts = new ArrayList<>();
    List<Literal> rest = new ArrayList<>(goal.literals());
    while (!rest.isEmpty()) {
      Set<Literal> joined =
          rest.get(0).variables().isEmpty()
              ? Set.of(rest.get(0))
              : GraphAlgorithms.reachable(
                  List.of(rest.get(0)),
                  l -> rest.stream().filter(other -> l.sharesVariableWith(other)).toList());
      List<Literal> part = rest.stream().filter(joined::contains).toList();
      rest.removeAll(joined);
      conjuncts.add(
          part.size() == 1 ? single(part.get(0)) : conjunct(new Goal(part, goal.span()), false));
    }
    return conjuncts;
  }

  /** Typed comparisons with no arithmetic always have an outcome, so all reduce to = and &lt;. */
  private static Conjunct single(Literal literal) {
    boolean negated = literal.negated();
    Literal positive = negated ? literal.opposite() : literal;
    if (positive instanceof Literal.Compare c && !c.computes()) {
      Literal.Comparison less = Literal.Comparison.LESS;
      positive =
          switch (c.comparison()) {
            case EQUAL, NOT_EQUAL -> equation(c.left(), c.right());
            case LESS, AT_LEAST -> new Literal.Compare(less, c.left(), c.right(), false);
            case GREATER, AT_MOST -> new Literal.Compare(less, c.right(), c.left(), false);
          };
      negated ^= OPPOSITES.contains(c.comparison());
    }
    return conjunct(new Goal(List.of(positive), literal.span()), negated);
  }

  private static Literal equation(Term a, Term b) {
    Literal one = new Literal.Compare(Literal.Comparison.EQUAL, a, b, false);
    Literal other = new Literal.Compare(Literal.Comparison.EQUAL, b, a, false);
    return key(new Goal(List.of(one), a.span())).compareTo(key(new Goal(List.of(other), a.span())))
            <= 0
        ? one
        : other;
  }

  private static Conjunct conjunct(Goal goal, boolean negated) {
    return new Conjunct(goal, key(goal), negated);
  }

  /** Writes a goal with its variables, wildcards and splices named by value. */
  private static String key(Goal goal) {
    Map<Object, Integer> numbers = new HashMap<>();
    return goal.map(
            leaf -> {
              if (leaf instanceof Term.Value value) {
                return new Term.Value(value.constant(), leaf.span());
              }
              Object identity =
                  leaf instanceof Term.Variable variable ? variable.name() : new Object();
              String name =
                  leaf instanceof Term.Splice splice
                      ? "$" + splice.index()
                      : "#" + numbers.computeIfAbsent(identity, i -> numbers.size());
              return new Term.Variable(name, false, leaf.span());
            })
        .toString();
  }
}
