package coda.context.host;

import static java.util.Objects.requireNonNull;

import coda.context.DiagnosticException;
import coda.context.check.FloatColumns;
import coda.context.syntax.Atom;
import coda.context.syntax.Clauses;
import coda.context.syntax.ColumnType;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateDeclaration;
import coda.context.syntax.Watch;
import coda.support.text.DiagnosticCollector;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The Datalog part of a compiled app.
 *
 * @param clauses its facts, rules, invariants and {@code system} declarations
 * @param own the inferred column types of each predicate that is not {@code system}, {@code given}
 *     or hidden
 * @param watches what its literals over time watch; the clauses have their rules
 */
public record AppContext(
    Clauses clauses,
    Map<Predicate, PredicateDeclaration> own,
    List<Watch> watches,
    GivenPredicates given) {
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

  /**
   * Returns this context as it is on a {@link CallHost}, where the given predicates are the host's.
   */
  public AppContext onCallHost() {
    Clauses moved = Clauses.join(List.of(clauses));
    moved.declarations().addAll(moved.given());
    moved.given().clear();
    return new AppContext(moved, own, watches, given);
  }

  /** Returns the first declaration of each parameter that the host is to supply. */
  public List<PredicateDeclaration> parameters() {
    return clauses.declaredParameters();
  }

  /** Returns the predicates of its own that it publishes. */
  public Set<Predicate> outputs() {
    return clauses.outputs().stream()
        .map(PredicateDeclaration::predicate)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /** Tells whether it promises something of its rests, and so must be proved to come to rest. */
  public boolean reliesOnRest() {
    return !clauses.nevers().isEmpty() || !clauses.outputs().isEmpty();
  }

  /** Returns the column types of the hidden predicates of its watches, derived and stated. */
  public Map<Predicate, PredicateDeclaration> hidden() {
    Map<Predicate, PredicateDeclaration> visible = new HashMap<>(own);
    clauses.declarations().forEach(each -> visible.put(each.predicate(), each));
    visible.putAll(given.declarations());
    Map<Predicate, PredicateDeclaration> hidden = new LinkedHashMap<>();
    for (Watch watch : watches) {
      List<ColumnType> all = requireNonNull(visible.get(watch.atom().predicate())).columns();
      List<ColumnType> kept = watch.atom().columns().stream().map(all::get).toList();
      Stream.concat(
              watch.rules().stream().map(rule -> rule.head().predicate()), watch.memory().stream())
          .forEach(
              each ->
                  hidden.put(
                      each,
                      new PredicateDeclaration(each, kept.subList(0, each.arity()), watch.span())));
    }
    return hidden;
  }

  /** Returns which of the columns that the app sees hold floats. */
  public FloatColumns floats() {
    FloatColumns floats = new FloatColumns();
    clauses.declarations().forEach(floats::add);
    clauses.given().forEach(floats::add);
    own.values().forEach(floats::add);
    hidden().values().forEach(floats::add);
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
      if (given.contains(atom.predicate())) {
        diagnostics.error(
            "given-predicate",
            atom.span(),
            atom.predicate() + " is `given`, so it has facts only within a call",
            "pass the fact to a call");
      } else if (declaration == null) {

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
