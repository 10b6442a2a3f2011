package coda.context.host;

import coda.context.check.DependencyGraph;
import coda.context.syntax.Clauses;
import coda.context.syntax.Predicate;
import coda.context.syntax.Variability;
import coda.support.GraphAlgorithms;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The cone of influence of some predicates: all those whose facts can affect them. Influence flows
 * from the body of a rule to its head. It flows both ways between the predicates of one constraint
 * or one {@code oneof}.
 */
final class ConeOfInfluence {
  private final DependencyGraph rules;

  /**
   * For each predicate, the sets of predicates that a constraint or a {@code oneof} couples it
   * with.
   */
  private final Map<Predicate, List<Set<Predicate>>> couplings = new HashMap<>();

  ConeOfInfluence(Clauses clauses, DependencyGraph rules) {
    this.rules = rules;
    clauses.constraints().forEach(constraint -> couple(constraint.predicates()));
    for (Variability declared : clauses.envelope()) {
      if (declared.count() != Variability.Count.ANY) {
        couple(declared.members().stream().map(Variability.Member::predicate).toList());
      }
    }
  }

  private void couple(List<Predicate> predicates) {
    Set<Predicate> group = rules.beneath(predicates);
    for (Predicate predicate : group) {
      couplings.computeIfAbsent(predicate, p -> new ArrayList<>()).add(group);
    }
  }

  Set<Predicate> of(Set<Predicate> read) {
    return GraphAlgorithms.reachable(
        rules.beneath(read),
        predicate ->
            couplings.getOrDefault(predicate, List.of()).stream().flatMap(Set::stream).toList());
  }
}
