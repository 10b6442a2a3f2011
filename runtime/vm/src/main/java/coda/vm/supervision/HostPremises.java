package coda.vm.supervision;

import coda.context.Diagnostic;
import coda.context.Span;
import coda.context.host.HostContext;
import coda.context.syntax.ClockPredicate;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.context.syntax.Variability;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What a proof assumes of a host, within some cone of influence. A verdict that was found on one
 * host holds on another with equal premises, if the two have the same files and memory.
 *
 * @param fixed the stated facts that no declaration lets vary
 * @param broken the places of the constraints that are not assumed
 */
record HostPremises(Set<Variability> envelope, Set<Fact> fixed, List<Span> broken) {
  /** The clock is left out, since it is the same for every proof that reads it. */
  static HostPremises of(HostContext host, Set<Predicate> cone) {
    Set<Predicate> relevant =
        cone.stream().filter(each -> !ClockPredicate.includes(each)).collect(Collectors.toSet());
    return new HostPremises(
        host.envelope().declarations().stream()
            .filter(each -> each.members().stream().anyMatch(m -> relevant.contains(m.predicate())))
            .collect(Collectors.toSet()),
        relevant.stream()
            // An output that no declaration covers is withdrawn before any proof is used.
            .filter(each -> !each.isHidden() && !host.outputs().contains(each))
            .flatMap(each -> host.database().statedFacts(each).stream())
            .filter(fact -> !host.envelope().covers(fact))
            .collect(Collectors.toSet()),
        host.constraints().broken().stream().map(Diagnostic::span).toList());
  }
}
