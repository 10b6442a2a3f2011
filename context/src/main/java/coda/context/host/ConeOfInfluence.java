package coda.context.host;

import coda.context.check.DependencyGraph;
import coda.context.syntax.Clauses;
import coda.context.syntax.Predicate;
import coda.context.syntax.Variability;
import coda.context.syntax.VariabilityRule;
import coda.support.GraphAlgorithms;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The cone of influence of some predicates: all those whose facts can affect them. Influence flows
 * from the body of a rule to its head, also in the envelope. It flows both ways between the
 * predicates of one constraint or one {@code oneof}.
 */
final class ConeOfInfluence {
  private final DependencyGraph rules;

  /** For each predicate, the sets of predicates that bear on it by a constraint or the envelope. */
  private final Map<Predicate, List<Set<Predicate>>> influences = new HashMap<>();

  ConeOfInfluence(Clauses clauses, DependencyGraph rules) {
    this.rules = rules;
    clauses.constraints().forEach(constraint -> couple(constraint.predicates()));
    for (VariabilityRule rule : clauses.envelope()) {
      List<Predicate> members =
          rule.pattern().members().stream().map(Variability.Member::predicate).toList();
      if (rule.pattern().count() != Variability.Count.ANY) {
        couple(members);
      }
      if (rule.hasBody()) {
        influence(rules.beneath(rule.body().predicates()), members);
      }
    }
  }

  private void couple(List<Predicate> predicates) {
    Set<Predicate> group = rules.beneath(predicates);
    influence(group, group);
  }

  private void influence(Set<Predicate> sources, Collection<Predicate> targets) {
    for (Predicate target : targets) {
      influences.computeIfAbsent(target, p -> new ArrayList<>()).add(sources);
    }
  }

  Set<Predicate> of(Set<Predicate> read) {
    return GraphAlgorithms.reachable(
        rules.beneath(read),
        predicate ->
            influences.getOrDefault(predicate, List.of()).stream().flatMap(Set::stream).toList());
  }
}
