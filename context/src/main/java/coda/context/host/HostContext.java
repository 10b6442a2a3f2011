package coda.context.host;

import coda.context.Span;
import coda.context.engine.Database;
import coda.context.explain.Prover;
import coda.context.explain.Summary;
import coda.context.syntax.Atom;
import coda.context.syntax.Clauses;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Rule;
import coda.context.text.Diagnostics;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A host's facts as they are now, under its rules. They never break its constraints. */
public final class HostContext {
  private final Clauses clauses;
  private final Database database;
  private final Map<Predicate, Atom> definitions;

  /**
   * Starts at the stated facts of clauses that {@link HostFiles} has checked.
   *
   * @throws DiagnosticException if they break a constraint
   */
  HostContext(Clauses clauses, long maxDerived) {
    this.clauses = clauses;
    this.database = new Database(clauses.rules(), maxDerived);
    this.definitions = clauses.definitions();
    clauses.facts().forEach(fact -> database.tell(fact.toFact()));
    checkConstraints();
  }

  public Database database() {
    return database;
  }

  /** Returns the {@code ?-} goals of the host's files. */
  public List<Goal> queries() {
    return clauses.queries();
  }

  /** Returns the first fact or rule of each predicate in the host's files. */
  public Map<Predicate, Atom> definitions() {
    return definitions;
  }

  /** Throws if the present facts break a constraint. */
  public void checkConstraints() {
    Diagnostics diagnostics = new Diagnostics();
    for (Goal constraint : clauses.constraints()) {
      if (database.prepare(constraint, List.of()).holds()) {
        diagnostics.error(
            "broken-constraint",
            constraint.span(),
            "the host's facts break this constraint: "
                + Summary.of(Prover.prove(database, constraint)),
            "change the facts, or the constraint");
      }
    }
    diagnostics.stopOnErrors();
  }

  /** Returns where the files state a fact or have the rule that derives it, if they do. */
  Optional<Span> placeOf(Atom fact) {
    Rule rule = Prover.prove(database, Goal.of(fact)).get(0).rule();
    Fact wanted = fact.toFact();
    return rule != null
        ? Optional.of(rule.head().span())
        : clauses.facts().stream()
            .filter(a -> a.toFact().equals(wanted))
            .map(Atom::span)
            .findFirst();
  }
}
