package coda.context.syntax;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Binding analysis: which variables of a body get values. A positive atom binds its variables. An
 * {@code =} binds a lone variable once its other side is known, and that rule is applied to a
 * fixpoint.
 *
 * <p>In {@code p(X), Y = X + 1, not q(Z)}, both {@code X} and {@code Y} are bound, and {@code Z} is
 * not.
 */
public final class BoundVariables {
  private BoundVariables() {}

  /** Returns the variables that a goal gives values to, in order of first appearance. */
  public static List<String> boundVariables(Goal goal) {
    return boundVariables(goal, Set.of());
  }

  /** Does the same for a goal in which some variables have values from the start. */
  public static List<String> boundVariables(Goal goal, Set<String> given) {
    Set<String> bound = boundBy(goal.literals(), given);
    return goal.variables().stream()
        .map(Term.Variable::name)
        .filter(bound::contains)
        .distinct()
        .toList();
  }

  static Set<String> boundBy(List<Literal> literals, Set<String> given) {
    Set<String> bound = new HashSet<>(given);
    for (Literal literal : literals) {
      if (literal instanceof Literal.Match && !literal.negated()) {
        literal.variables().forEach(variable -> bound.add(variable.name()));
      }
    }
    for (boolean grew = true; grew; ) {
      grew = false;
      for (Literal literal : literals) {
        Term.Variable target = assignedBy(literal, bound);
        grew |= target != null && bound.add(target.name());
      }
    }
    return bound;
  }

  /** Returns the variable that a literal would assign, given those that have values, or null. */
  public static Term.@Nullable Variable assignedBy(Literal literal, Set<String> bound) {
    if (literal instanceof Literal.Aggregate aggregate) {
      return (!aggregate.negated()
              && aggregate.result() instanceof Term.Variable target
              && !bound.contains(target.name())
              && bound.containsAll(aggregate.groups()))
          ? target
          : null;
    }
    if (!(literal instanceof Literal.Compare equation)
        || equation.comparison() != Literal.Comparison.EQUAL
        || equation.negated()) {
      return null;
    }
    boolean leftKnown = isKnown(equation.left(), bound);
    if (leftKnown == isKnown(equation.right(), bound)) {
      return null;
    }
    return (leftKnown ? equation.right() : equation.left()) instanceof Term.Variable v ? v : null;
  }

  /** Tells whether a term has a value once some variables have. */
  public static boolean isKnown(Term term, Set<String> bound) {
    if (term instanceof Term.Operation operation) {
      return isKnown(operation.right(), bound) && isKnown(operation.left(), bound);
    }
    if (term instanceof Term.Call call) {
      return call.inputs().stream().allMatch(input -> isKnown(input, bound));
    }
    return term instanceof Term.Variable variable
        ? bound.contains(variable.name())
        : !(term instanceof Term.Wildcard);
  }
}
