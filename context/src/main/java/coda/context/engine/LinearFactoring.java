package coda.context.engine;

import coda.context.syntax.Atom;
import coda.context.syntax.BoundVariables;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Recognises the recursions that can be factored, as in "Efficient Evaluation of Right-, Left-, and
 * Multi-Linear Rules". Those need the answers of the first call only, and not of each call that it
 * leads to.
 *
 * <p>With the first column bound, {@code reach(X, Z) :- reach(X, Y), reach(Y, Z)} has both kinds of
 * recursive atom that are allowed. The first is a <em>left call</em>: it has the head's bound
 * arguments, and nothing else looks at them. The second is a <em>tail call</em>: its free arguments
 * are the head's, and nothing else looks at those.
 */
final class LinearFactoring {
  /** A rule, with its recursive atoms told apart. An exit rule has none. */
  record Shape(Rule rule, List<Literal.Match> leftCalls, Literal.@Nullable Match tailCall) {}

  private final List<Rule> rules;
  private final List<Integer> bound;

  private LinearFactoring(List<Rule> rules, List<Integer> bound) {
    this.rules = rules;
    this.bound = bound;
  }

  /** Returns the shape of each rule of a predicate, or null if one of them does not factor. */
  static @Nullable List<Shape> shapesOf(List<Rule> rules, List<Integer> boundColumns) {
    LinearFactoring factoring = new LinearFactoring(rules, boundColumns);
    List<Shape> shapes = new ArrayList<>();
    for (Rule rule : rules) {
      Shape shape = factoring.shapeOf(rule);
      if (shape == null) {
        return null;
      }
      shapes.add(shape);
    }
    return shapes;
  }

  private @Nullable Shape shapeOf(Rule rule) {
    List<Literal.Match> others = new ArrayList<>(recursiveCalls(rule));
    List<Literal.Match> left =
        others.stream()
            .filter(call -> bound.stream().allMatch(column -> passesOn(rule, call, column)))
            .toList();
    for (int column : bound) {
      if (!isStatic(column) && occurrences(rule, column) != 1 + left.size()) {
        left = List.of();
      }
    }
    others.removeAll(left);
    if (others.isEmpty()) {
      return new Shape(rule, left, null);
    }
    return (others.size() == 1 && isTailCall(rule, others.get(0)))
        ? new Shape(rule, left, others.get(0))
        : null;
  }

  private boolean isTailCall(Rule rule, Literal.Match call) {
    Set<String> given = new HashSet<>();
    for (int column : bound) {
      if (rule.head().arguments().get(column) instanceof Term.Variable variable) {
        given.add(variable.name());
      }
    }
    List<Literal> rest = new ArrayList<>(rule.body().literals());
    rest.remove(call);
    given.addAll(BoundVariables.boundVariables(new Goal(rest, rule.body().span()), given));
    return IntStream.range(0, call.leaves().size())
        .allMatch(
            column ->
                bound.contains(column)
                    ? BoundVariables.isKnown(call.leaves().get(column), given)
                    : (passesOn(rule, call, column) && occurrences(rule, column) == 2));
  }

  /** A column that no call changes has its first value throughout, so anything may look at it. */
  private boolean isStatic(int column) {
    return rules.stream()
        .allMatch(rule -> recursiveCalls(rule).stream().allMatch(c -> passesOn(rule, c, column)));
  }

  private static List<Literal.Match> recursiveCalls(Rule rule) {
    return rule.body().ownMatches().stream()
        .filter(match -> match.atom().predicate().equals(rule.head().predicate()))
        .toList();
  }

  private static boolean passesOn(Rule rule, Literal.Match call, int column) {
    return isVariableAt(call.leaves().get(column), rule.head(), column);
  }

  /** Counts how often the rule has the variable that is in a column of its head. */
  private static long occurrences(Rule rule, int column) {
    return Stream.concat(rule.head().arguments().stream(), rule.body().variables().stream())
        .filter(term -> isVariableAt(term, rule.head(), column))
        .count();
  }

  private static boolean isVariableAt(Term term, Atom head, int column) {
    return term instanceof Term.Variable a
        && head.arguments().get(column) instanceof Term.Variable b
        && a.name().equals(b.name());
  }
}
