package coda.context.check;

import coda.context.Diagnostic;
import coda.context.syntax.Atom;
import coda.context.syntax.Clauses;
import coda.context.syntax.ClockPredicate;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.support.text.DiagnosticCollector;
import java.util.Optional;
import java.util.Set;

/**
 * Checks that no constraint of a host, and no rule of its envelope, depends on a literal over time,
 * on the clock or on an output. The verifier assumes both kinds of clause. But nothing can refuse
 * the passing of time as it can a change, and what apps publish is to be proved.
 */
public final class AssumptionCheck {
  /** A kind of clause that is assumed, with the help for each thing that it may not depend on. */
  private record Assumption(String name, String helpForTime, String helpForOutput) {}

  private static final String STAND_STILL = "use facts that stand still, such as a list of rooms";

  private static final Assumption CONSTRAINT =
      new Assumption(
          "a constraint of a host",
          "move the constraint into an app, where it is proved",
          "a constraint is assumed; write `never` in place of `:-` for a policy, which is proved");

  private static final Assumption ENVELOPE =
      new Assumption(
          "the envelope", STAND_STILL, STAND_STILL + "; to rule out some outputs, write a `never`");

  private final Set<Predicate> outputs;
  private final DependencyGraph rules;

  private AssumptionCheck(Set<Predicate> outputs, DependencyGraph rules) {
    this.outputs = outputs;
    this.rules = rules;
  }

  /** Reports the first atom of each such clause that does, itself or through rules. */
  public static void check(Clauses host, DependencyGraph rules, DiagnosticCollector diagnostics) {
    AssumptionCheck check = new AssumptionCheck(host.outputPredicates(), rules);
    host.constraints()
        .forEach(goal -> check.firstError(goal, CONSTRAINT).ifPresent(diagnostics::add));
    host.envelope()
        .forEach(rule -> check.firstError(rule.body(), ENVELOPE).ifPresent(diagnostics::add));
  }

  private Optional<Diagnostic> firstError(Goal goal, Assumption assumption) {
    return goal.matches().stream()
        .flatMap(
            match ->
                rules.atomsBeneath(match.atom()).stream()
                    .filter(this::cannotBeAssumed)
                    .map(cause -> error(match.atom(), cause, assumption)))
        .findFirst();
  }

  private boolean cannotBeAssumed(Atom atom) {
    Predicate predicate = atom.predicate();
    return predicate.isHidden()
        || ClockPredicate.includes(predicate)
        || outputs.contains(predicate);
  }

  private Diagnostic error(Atom atom, Atom cause, Assumption assumption) {
    boolean isOutput = outputs.contains(cause.predicate());
    String source =
        isOutput ? "an output" : cause.predicate().isHidden() ? "a literal over time" : "the clock";
    Diagnostic error =
        Diagnostic.error(
            isOutput ? "output-assumed" : "time-assumed",
            atom.span(),
            assumption.name + " cannot depend on " + source,
            isOutput ? assumption.helpForOutput : assumption.helpForTime);
    return atom.predicate().isHidden() || cause.equals(atom)
        ? error
        : error.withNote(cause.span(), atom.predicate().name() + " depends on this one");
  }
}
