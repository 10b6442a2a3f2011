package coda.context.check;

import coda.context.Diagnostic;
import coda.context.syntax.Atom;
import coda.context.syntax.Clauses;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Variability;
import coda.context.syntax.VariabilityRule;
import coda.support.text.DiagnosticCollector;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Checks that the body of each {@code volatile} and {@code oneof} reads only facts that stand still
 * within the envelope. Otherwise a change inside the envelope would change the envelope itself.
 */
public final class EnvelopeBodyCheck {
  private final DependencyGraph rules;
  private final Map<Predicate, List<Variability.Member>> members;

  private EnvelopeBodyCheck(List<VariabilityRule> envelope, DependencyGraph rules) {
    this.rules = rules;
    this.members =
        envelope.stream()
            .flatMap(rule -> rule.pattern().members().stream())
            .collect(Collectors.groupingBy(Variability.Member::predicate));
  }

  /** Reports each atom of a body that can change, itself or through rules. */
  public static void check(Clauses host, DependencyGraph rules, DiagnosticCollector diagnostics) {
    EnvelopeBodyCheck check = new EnvelopeBodyCheck(host.sensed(), rules);
    for (VariabilityRule rule : host.envelope()) {
      for (Literal.Match match : rule.body().matches()) {
        check.findChange(match.atom()).ifPresent(diagnostics::add);
      }
    }
  }

  private Optional<Diagnostic> findChange(Atom atom) {
    return rules.atomsBeneath(atom).stream()
        .flatMap(
            read ->
                members.getOrDefault(read.predicate(), List.of()).stream()
                    .filter(member -> member.overlaps(read)))
        .findFirst()
        .map(member -> error(atom, member));
  }

  private static Diagnostic error(Atom atom, Variability.Member member) {
    String reason =
        member.overlaps(atom)
            ? " can change within the envelope"
            : " depends on " + member.predicate().name() + ", which can change within the envelope";
    return Diagnostic.error(
            "envelope-body",
            atom.span(),
            atom + reason + ", so it cannot say what the envelope is",
            "use facts that stand still, such as a list of rooms; to rule out some states, write a constraint")
        .withNote(member.span(), "declared to change here");
  }
}
