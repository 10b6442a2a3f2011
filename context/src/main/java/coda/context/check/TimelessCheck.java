package coda.context.check;

import coda.context.Diagnostic;
import coda.context.syntax.Atom;
import coda.context.syntax.Clauses;
import coda.context.syntax.ClockPredicate;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.VariabilityRule;
import coda.support.text.DiagnosticCollector;
import java.util.Optional;

/**
 * Checks that no constraint of a host, and no rule of its envelope, depends on a literal over time
 * or on the clock. The verifier assumes both, and nothing can refuse the passing of time as it can
 * a change.
 */
public final class TimelessCheck {
  private TimelessCheck() {}

  /** Reports the first atom of each such clause that depends on time, itself or through rules. */
  public static void check(Clauses host, DependencyGraph rules, DiagnosticCollector diagnostics) {
    for (Goal constraint : host.constraints()) {
      check(
          constraint,
          "a constraint of a host",
          "move the constraint into an app, where it is proved",
          rules,
          diagnostics);
    }
    for (VariabilityRule rule : host.envelope()) {
      check(
          rule.body(),
          "the envelope",
          "use facts that stand still, such as a list of rooms",
          rules,
          diagnostics);
    }
  }

  private static void check(
      Goal goal, String what, String help, DependencyGraph rules, DiagnosticCollector diagnostics) {
    for (Literal.Match match : goal.matches()) {
      Optional<Atom> timed =
          rules.atomsBeneath(match.atom()).stream()
              .filter(
                  atom -> atom.predicate().isHidden() || ClockPredicate.includes(atom.predicate()))
              .findFirst();
      if (timed.isPresent()) {
        String source = timed.get().predicate().isHidden() ? "a literal over time" : "the clock";
        Diagnostic error =
            Diagnostic.error(
                "time-assumed", match.span(), what + " cannot depend on " + source, help);
        diagnostics.add(
            match.atom().predicate().isHidden() || timed.get().equals(match.atom())
                ? error
                : error.withNote(
                    timed.get().span(), match.atom().predicate().name() + " depends on this one"));
        return;
      }
    }
  }
}
