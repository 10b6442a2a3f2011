package coda.context.explain;

import coda.context.syntax.Atom;
import coda.context.syntax.Constant;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * One step of resolution: it unifies an atom with a rule's head, and returns the body under that
 * substitution. For {@code path(a, Z)} and {@code path(X, Y) :- edge(X, Y)}, that is {@code edge(a,
 * Y)}.
 */
final class HeadUnifier {
  private HeadUnifier() {}

  /** Returns what a rule needs in order to derive an atom, unless its head cannot match. */
  static Optional<Goal> bodyFor(Rule rule, Atom wanted) {
    Substitution bindings = new Substitution(new HashMap<>());
    Map<String, Term> headTermOf = new HashMap<>();
    List<Literal> literals = new ArrayList<>(rule.body().literals());
    for (int i = 0; i < wanted.arguments().size(); i++) {
      Term given = wanted.arguments().get(i);
      Term head = bindings.apply(rule.head().arguments().get(i));
      if (given instanceof Term.Value value && head instanceof Term.Variable variable) {
        bindings.values().put(variable.name(), value.constant());
      } else if (given instanceof Term.Value value && head instanceof Term.Value fixed) {
        if (!value.constant().equals(fixed.constant())) {
          return Optional.empty();
        }
      } else if (given instanceof Term.Variable variable) {
        Term earlier = headTermOf.putIfAbsent(variable.name(), head);
        if (earlier != null) {
          literals.add(new Literal.Compare(Literal.Comparison.EQUAL, earlier, head, false));
        }
      }
    }
    for (Literal literal : bindings.apply(literals)) {
      solveIncrement(literal, bindings);
    }
    return Optional.of(new Goal(bindings.apply(literals), rule.body().span()));
  }

  /**
   * Solves an equation such as {@code 5 = I + 1} for its variable. A rule that counts is then
   * followed to the one fact that it could use.
   */
  private static void solveIncrement(Literal literal, Substitution bindings) {
    if (!(literal instanceof Literal.Compare equation)
        || equation.negated()
        || equation.comparison() != Literal.Comparison.EQUAL) {
      return;
    }
    boolean onLeft = equation.left() instanceof Term.Operation;
    if ((onLeft ? equation.left() : equation.right()) instanceof Term.Operation step
        && step.left() instanceof Term.Variable counter
        && isSmallInt(step.right())
        && isSmallInt(onLeft ? equation.right() : equation.left())
        && (step.operator() == Term.Operator.ADD || step.operator() == Term.Operator.SUBTRACT)) {
      long result = intOf(onLeft ? equation.right() : equation.left());
      bindings
          .values()
          .putIfAbsent(
              counter.name(),
              new Constant.Int(
                  step.operator() == Term.Operator.ADD
                      ? result - intOf(step.right())
                      : result + intOf(step.right())));
    }
  }

  private static boolean isSmallInt(Term term) {
    return term instanceof Term.Value value
        && value.constant() instanceof Constant.Int whole
        && whole.value() == (int) whole.value();
  }

  private static long intOf(Term term) {
    return ((Constant.Int) ((Term.Value) term).constant()).value();
  }
}
