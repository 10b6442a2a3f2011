package coda.context.engine;

import coda.context.syntax.BoundVariables;
import coda.context.syntax.Literal;
import coda.context.syntax.Term;
import java.util.List;
import java.util.Set;

/**
 * Picks the literal to solve next: tests as soon as their variables have values, then equations
 * that bind, then the atom with the most known columns. Ties go to the one written first.
 */
public final class JoinOrder {
  private static final int NOT_READY = -1;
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
    int known = 0;
    boolean waits = false;
    for (Term leaf : literal.leaves()) {
      if (BoundVariables.isKnown(leaf, bound)) {
        known += leaf instanceof Term.Value ? 1 : KNOWN_VARIABLE;
      } else if (leaf instanceof Term.Variable variable) {
        waits |= bindable.contains(variable.name());
      }
    }
    if (!waits) {
      return TEST;
    }
    if (literal instanceof Literal.Match) {
      return literal.negated() ? NOT_READY : known;
    }
    return BoundVariables.assignedBy(literal, bound) != null ? ASSIGNMENT : NOT_READY;
  }
}
