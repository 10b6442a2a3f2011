package coda.vm.runtime;

import coda.analysis.verify.PolicyVerifier;
import coda.context.check.DependencyGraph;
import coda.context.host.HostContext;
import coda.context.syntax.Predicate;
import java.util.Collections;
import java.util.HashSet;
import java.util.Set;

/**
 * Where an app meets its host and the other apps.
 *
 * @param reads the host's predicates that it sees, through any rules
 * @param dependsOn the host's predicates whose envelope its verdict may depend on
 * @param publishes its outputs
 * @param observes the outputs that its proof is about: those that it reads, and those in the
 *     policies that it bears on. An app with no output needs no such proof, and has none.
 */
public record Footprint(
    Set<Predicate> reads,
    Set<Predicate> dependsOn,
    Set<Predicate> publishes,
    Set<Predicate> observes) {
  public static Footprint of(AppDefinition app, HostContext host) {
    DependencyGraph rules = host.database().rules();
    Set<Predicate> publishes = app.context().outputs();
    Set<Predicate> relevant = new HashSet<>(app.context().system());
    Set<Predicate> observes = new HashSet<>();
    if (!publishes.isEmpty()) {
      PolicyVerifier.policiesOn(publishes, host)
          .forEach(policy -> relevant.addAll(policy.predicates()));
      rules.beneath(relevant).stream().filter(host.outputs()::contains).forEach(observes::add);
      relevant.addAll(publishes);
    }
    return new Footprint(
        rules.beneath(app.context().system()), host.coneOfInfluence(relevant), publishes, observes);
  }

  /** Tells whether two apps must be judged together. */
  boolean touches(Footprint other) {
    return !Collections.disjoint(observes, other.publishes)
        || !Collections.disjoint(publishes, other.observes);
  }
}
