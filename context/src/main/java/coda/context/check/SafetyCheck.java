package coda.context.check;

import coda.context.Diagnostic;
import coda.context.syntax.BoundVariables;
import coda.context.syntax.Clauses;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import coda.context.syntax.VariabilityRule;
import coda.support.text.DiagnosticCollector;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Checks safety, also called range restriction. Every variable of a head or of a comparison must be
 * bound, by a positive atom or by {@code =}. So {@code big(X) :- X > 3} is unsafe: it would hold of
 * infinitely many values.
 *
 * <p>An unbound variable may occur in one negated atom, where it is a wildcard.
 */
public final class SafetyCheck {
  private SafetyCheck() {}

  /** Reports each unsafe variable of the rules, constraints, queries and envelope. */
  public static void check(Clauses clauses, DiagnosticCollector diagnostics) {
    for (Rule rule : clauses.rules()) {
      check(rule.head().arguments(), rule.body(), diagnostics);
    }
    clauses.constraints().forEach(goal -> check(List.of(), goal, diagnostics));
    clauses.nevers().forEach(goal -> check(List.of(), goal, diagnostics));
    clauses.queries().forEach(goal -> check(List.of(), goal, diagnostics));
    for (VariabilityRule rule : clauses.envelope()) {
      check(
          rule.parameters().stream().map(VariabilityRule.Parameter::variable).toList(),
          rule.body(),
          diagnostics);
    }
  }

  /** Checks that a goal can be evaluated, and that it gives a value to each of some results. */
  public static void check(
      List<? extends Term> results, Goal goal, DiagnosticCollector diagnostics) {
    check(results, goal, Set.of(), diagnostics);
  }

  private static void check(
      List<? extends Term> results, Goal goal, Set<String> given, DiagnosticCollector diagnostics) {
    Set<String> boundOrReported = new HashSet<>(given);
    boundOrReported.addAll(BoundVariables.boundVariables(goal, given));
    goal.aggregates().forEach(aggregate -> checkInside(aggregate, boundOrReported, diagnostics));
    List<Term> needed = new ArrayList<>(results);
    Set<String> quantified = new HashSet<>();
    for (Literal literal : goal.literals()) {
      if (literal instanceof Literal.Compare || literal instanceof Literal.Aggregate) {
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
      } else if (term instanceof Term.Variable variable && boundOrReported.add(variable.name())) {
        diagnostics.add(unbound(variable, goal));
      }
    }
  }

  /** Checks that the grouping variables are bound around an aggregate, and the local ones in it. */
  private static void checkInside(
      Literal.Aggregate aggregate, Set<String> boundOrReported, DiagnosticCollector diagnostics) {
    for (Term input : aggregate.inputs()) {
      if (input instanceof Term.Variable variable && boundOrReported.add(variable.name())) {
        diagnostics.error(
            "unsafe-variable",
            variable.span(),
            variable
                + " groups this aggregate, since it also occurs outside, but nothing gives it a value there",
            "bind it outside the braces, in a literal with no `not`; or rename it");
        // That the result then has no value either is no second error.
        if (aggregate.result() instanceof Term.Variable result) {
          boundOrReported.add(result.name());
        }
      }
    }
    check(aggregate.term().leaves(), aggregate.body(), aggregate.groups(), diagnostics);
  }

  private static Diagnostic unbound(Term.Variable variable, Goal goal) {
    if (goal.aggregates().stream().anyMatch(each -> each.locals().contains(variable.name()))) {
      return Diagnostic.error(
          "unsafe-variable",
          variable.span(),
          variable + " has a value only inside the aggregate, so this is unsafe",
          "to group by it, bind it outside the braces too, in a literal with no `not`");
    }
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
}
