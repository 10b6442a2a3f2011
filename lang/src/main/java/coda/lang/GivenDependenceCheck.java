package coda.lang;

import coda.context.Diagnostic;
import coda.context.Span;
import coda.context.check.DependencyGraph;
import coda.context.host.AppContext;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.lang.effects.EffectKind;
import coda.support.text.DiagnosticCollector;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Checks that only calls depend on the {@code given} predicates, which have no facts at any other
 * time.
 */
final class GivenDependenceCheck {
  private final AppContext app;
  private final DependencyGraph rules;
  private final DiagnosticCollector diagnostics;
  private final Map<Predicate, Optional<Predicate>> beneath = new HashMap<>();
  private final Set<Span> reported = new HashSet<>();

  GivenDependenceCheck(AppContext app, DiagnosticCollector diagnostics) {
    this.app = app;
    this.rules = new DependencyGraph(app.clauses().rules());
    this.diagnostics = diagnostics;
  }

  void checkContext() {
    app.clauses()
        .constraints()
        .forEach(
            goal ->
                check(
                    goal,
                    "an invariant",
                    null,
                    "make it a rule that a function asks about; a constraint on calls names only given predicates"));
    app.clauses()
        .nevers()
        .forEach(
            goal -> check(goal, "a `never`", null, "ask about it in a function that is called"));
    for (Predicate output : app.outputs()) {
      rules
          .rulesOf(output)
          .forEach(
              rule ->
                  check(
                      rule.body(),
                      "an output",
                      null,
                      "return the value from a function that is called"));
    }
    app.watches()
        .forEach(
            watch ->
                check(
                    watch.atom().predicate(),
                    watch.span(),
                    "a literal over time",
                    null,
                    "a call has no past, so remove the `for` or the `within`"));
  }

  /**
   * Checks all that the start, a handler or an expression can come to. Takes the place of a
   * handler.
   */
  void checkCode(List<EffectKind> reached, String subject, @Nullable Span handler) {
    for (EffectKind kind : reached) {
      if (kind instanceof EffectKind.Guarded guarded) {
        check(
            guarded.goal(),
            subject,
            handler,
            "ask this only in functions that are called from outside the app");
      }
    }
  }

  private void check(Goal goal, String subject, @Nullable Span handler, String help) {
    goal.matches().stream()
        .filter(match -> !match.atom().predicate().isHidden())
        .forEach(
            match -> check(match.atom().predicate(), match.atom().span(), subject, handler, help));
  }

  private void check(
      Predicate read, Span place, String subject, @Nullable Span handler, String help) {
    Optional<Predicate> given =
        beneath.computeIfAbsent(
            read,
            key -> rules.beneath(List.of(key)).stream().filter(app.given()::contains).findFirst());
    if (given.isEmpty() || !reported.add(place)) {
      return;
    }
    Diagnostic error =
        Diagnostic.error(
            "given-predicate",
            place,
            subject
                + " cannot depend on "
                + given.get().name()
                + ", which is given only within a call"
                + (given.get().equals(read) ? "" : "; " + read.name() + " is derived from it"),
            help);
    diagnostics.add(
        handler == null ? error : error.withNote(handler, "this handler can get there"));
  }
}
