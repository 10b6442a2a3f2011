package coda.context.host;

import coda.context.syntax.Atom;
import coda.context.syntax.Clauses;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateDeclaration;
import coda.context.syntax.Variability;
import coda.context.syntax.VariabilityRule;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The predicates that each call of an app supplies, and the calls' envelope. Outside a call they
 * are empty.
 *
 * @param envelope what the facts of a call may be. Each fact must match a member, and each {@code
 *     oneof} must have exactly one. A predicate that the app puts in no declaration has a {@code
 *     volatile} here, for all its facts.
 * @param constraints goals that read only given predicates, and that the facts of a call must not
 *     satisfy
 */
public record GivenPredicates(
    Map<Predicate, PredicateDeclaration> declarations,
    List<Variability> envelope,
    List<Goal> constraints) {

  /** Picks them out of an app's clauses, which must have been checked. */
  public static GivenPredicates of(Clauses app) {
    Map<Predicate, PredicateDeclaration> declarations = new LinkedHashMap<>();
    app.given().forEach(each -> declarations.putIfAbsent(each.predicate(), each));
    Set<Variability> envelope = new LinkedHashSet<>();
    Map<Predicate, PredicateDeclaration> free = new LinkedHashMap<>(declarations);
    for (VariabilityRule clause : app.envelope()) {
      envelope.add(clause.pattern());
      clause.pattern().members().forEach(member -> free.remove(member.predicate()));
    }
    for (PredicateDeclaration each : free.values()) {
      Variability.Member any = Variability.Member.of(Atom.any(each.predicate(), each.span()));
      envelope.add(new Variability(Variability.Count.ANY, List.of(any), each.span()));
    }
    return new GivenPredicates(
        declarations,
        List.copyOf(envelope),
        app.constraints().stream().filter(goal -> readsOnly(declarations.keySet(), goal)).toList());
  }

  private static boolean readsOnly(Set<Predicate> given, Goal goal) {
    return !goal.predicates().isEmpty() && given.containsAll(goal.predicates());
  }

  public boolean isEmpty() {
    return declarations.isEmpty();
  }

  public boolean contains(Predicate predicate) {
    return declarations.containsKey(predicate);
  }

  /**
   * Returns an app's clauses without the calls' envelope, so that the constraints left are its
   * invariants.
   */
  public Clauses removedFrom(Clauses app) {
    Clauses rest = Clauses.join(List.of(app));
    rest.envelope().clear();
    rest.constraints().removeAll(constraints);
    return rest;
  }
}
