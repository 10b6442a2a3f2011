package coda.context.check;

import coda.context.Diagnostic;
import coda.context.syntax.Clauses;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import coda.context.text.Diagnostics;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A clause is safe when every variable of its head or of a comparison is bound by a positive
 * literal or by {@code =}. A variable that occurs in just one negated atom is a wildcard.
 */
public final class Safety {
  private Safety() {}

  public static void check(Clauses clauses, Diagnostics diagnostics) {
    for (Rule rule : clauses.rules()) {
      check(rule.head().arguments(), rule.body(), diagnostics);
    }
    clauses.constraints().forEach(goal -> check(List.of(), goal, diagnostics));
    clauses.queries().forEach(goal -> check(List.of(), goal, diagnostics));
  }

  /** Checks that a goal can be evaluated, and that it gives a value to each of some results. */
  public static void check(List<? extends Term> results, Goal goal, Diagnostics diagnostics) {
    Set<String> settled = new HashSet<>(boundVariables(goal));
    List<Term> needed = new ArrayList<>(results);
    Set<String> quantified = new HashSet<>();
    for (Literal literal : goal.literals()) {
      if (literal instanceof Literal.Compare) {
        needed.addAll(literal.leaves());
      } else if (literal.negated()) {
        literal.variables().stream()
            .filter(v -> quantified.contains(v.name()))
            .forEach(needed::add);
        literal.variables().forEach(variable -> quantified.add(variable.name()));
      }
    }
    for (Term term : needed) {
      if (term instanceof Term.Wildcard) {
        diagnostics.error(
            "unsafe-variable",
            term.span(),
            "`_` has no value, so it cannot stand in a fact, a rule's head or a comparison",
            "write a constant, or a variable that a positive literal binds");
      } else if (term instanceof Term.Variable variable && settled.add(variable.name())) {
        diagnostics.add(unbound(variable, goal));
      }
    }
  }

  private static Diagnostic unbound(Term.Variable variable, Goal goal) {
    boolean fact = goal.literals().isEmpty();
    return Diagnostic.error(
        "unsafe-variable",
        variable.span(),
        fact
            ? "a fact cannot hold the variable " + variable
            : "nothing gives a value to the variable " + variable + ", so this is unsafe",
        fact
            ? "write \"" + variable.name() + "\" in quotes if it is a text"
            : "bind it in a literal with no `not`, or with `" + variable + " = …`");
  }

  /** Returns the variables that a goal gives values to, in order of first appearance. */
  public static List<String> boundVariables(Goal goal) {
    Set<String> bound = new HashSet<>();
    for (Literal.Match match : goal.matches()) {
      if (!match.negated()) {
        match.variables().forEach(variable -> bound.add(variable.name()));
      }
    }
    for (boolean grew = true; grew; ) {
      grew = false;
      for (Literal literal : goal.literals()) {
        Term.Variable target = assignedBy(literal, bound);
        grew |= target != null && bound.add(target.name());
      }
    }
    return goal.variables().stream()
        .map(Term.Variable::name)
        .filter(bound::contains)
        .distinct()
        .toList();
  }

  /** Returns the variable that a literal would assign, given those that have values, or null. */
  public static Term.@Nullable Variable assignedBy(Literal literal, Set<String> bound) {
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
    return term instanceof Term.Variable variable
        ? bound.contains(variable.name())
        : !(term instanceof Term.Wildcard);
  }
}
