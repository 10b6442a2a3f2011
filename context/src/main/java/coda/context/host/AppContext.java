package coda.context.host;

import coda.context.DiagnosticException;
import coda.context.check.FloatColumns;
import coda.context.syntax.Atom;
import coda.context.syntax.Clauses;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateDeclaration;
import coda.support.text.DiagnosticCollector;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The Datalog part of a compiled app.
 *
 * @param clauses its facts, rules, invariants and {@code system} declarations
 * @param own the inferred column types of each predicate that is not {@code system}
 */
public record AppContext(Clauses clauses, Map<Predicate, PredicateDeclaration> own) {
  /** Returns the facts that the app starts with. */
  public List<Fact> initialFacts() {
    return clauses.facts().stream().map(Atom::toFact).toList();
  }

  /** Returns the predicates of the host that the app sees. */
  public Set<Predicate> system() {
    return clauses.declarations().stream()
        .map(PredicateDeclaration::predicate)
        .collect(Collectors.toSet());
  }

  /** Returns which of the columns that the app sees hold floats. */
  public FloatColumns floats() {
    FloatColumns floats = new FloatColumns();
    clauses.declarations().forEach(floats::add);
    own.values().forEach(floats::add);
    return floats;
  }

  /**
   * Checks that a change names only the app's own predicates, with values that fit their columns.
   *
   * @throws DiagnosticException with an error for each atom that does not
   */
  public void checkOwn(FactChange change) {
    DiagnosticCollector diagnostics = new DiagnosticCollector();
    for (Atom atom : Stream.concat(change.retracted().stream(), change.told().stream()).toList()) {
      PredicateDeclaration declaration = own.get(atom.predicate());
      if (declaration == null) {

        diagnostics.error(
            "unknown-predicate",
            atom.span(),
            "the app has no predicate " + atom.predicate() + " of its own",
            atom.predicate().suggest(own.keySet(), "change a `system` predicate on the host"));
      } else if (atom.isGround() && !declaration.admits(atom.toFact())) {
        diagnostics.error(
            "column-type",
            atom.span(),
            atom + " does not fit the app's " + declaration,
            "correct the values");
      }
    }
    diagnostics.stopOnErrors();
  }
}
