package coda.context.engine;

import coda.context.syntax.BoundVariables;
import coda.context.syntax.Literal;
import coda.context.syntax.Term;
import java.util.List;
import java.util.Set;

/**
 * Greedy join ordering by the "bound is easier" heuristic. The next literal is, by preference:
 *
 * <ol>
 *   <li>a test whose variables are all bound;
 *   <li>an equation that binds a variable;
 *   <li>the atom with the most bound columns;
 *   <li>an aggregate. It comes last so that only the groups which the rest accepts are computed.
 * </ol>
 *
 * <p>Ties go to the literal that is written first.
 */
public final class JoinOrder {
  private static final int NOT_READY = -2;
  private static final int AGGREGATE = -1;
  private static final int TEST = Integer.MAX_VALUE;
  private static final int ASSIGNMENT = TEST - 1;

  /** A variable that is known restricts an atom more, as a rule, than a constant does. */
  private static final int KNOWN_VARIABLE = 4;

  private JoinOrder() {}

  /**
   * Returns the position of the best literal, or -1 if none can be solved.
   *
   * @param bindable the variables that get a value at some point; the others are wildcards
   */
  public static int next(List<Literal> literals, Set<String> bound, Set<String> bindable) {
    int best = -1;
    int bestScore = NOT_READY;
    for (int i = 0; i < literals.size() && bestScore != TEST; i++) {
      int score = score(literals.get(i), bound, bindable);
      if (score > bestScore) {
        best = i;
        bestScore = score;
      }
    }
    return best;
  }

  private static int score(Literal literal, Set<String> bound, Set<String> bindable) {
    if (literal instanceof Literal.Aggregate aggregate) {
      boolean compares =
          bound.containsAll(aggregate.groups())
              && BoundVariables.isKnown(aggregate.result(), bound);
      return (compares || BoundVariables.assignedBy(aggregate, bound) != null)
          ? AGGREGATE
          : NOT_READY;
    }
    int known = 0;
    boolean hasUnbound = false;
    for (Term leaf : literal.leaves()) {
      if (BoundVariables.isKnown(leaf, bound)) {
        known += leaf instanceof Term.Value ? 1 : KNOWN_VARIABLE;
      } else if (leaf instanceof Term.Variable variable) {
        hasUnbound |= bindable.contains(variable.name());
      }
    }
    if (!hasUnbound) {
      return TEST;
    }
    if (literal instanceof Literal.Match) {
      return literal.negated() ? NOT_READY : known;
    }
    return BoundVariables.assignedBy(literal, bound) != null ? ASSIGNMENT : NOT_READY;
  }
}
