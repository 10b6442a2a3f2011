package coda.lang.history;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.support.Prose;
import coda.support.text.DiagnosticCollector;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Reports each use of a parameter that some path reaches with no {@code dlet} around it. */
public final class ParameterCheck {
  /** The verifier has two locations at least for each of these, and allows twice as many. */
  private static final int MAX_VISITS = 1_000_000;

  private record Visit(Equation<History> equation, DletEnvironment dlets) {}

  private final Span place;
  private final DiagnosticCollector diagnostics;
  private final Set<Visit> seen = new HashSet<>();
  private final Deque<Visit> pending = new ArrayDeque<>();

  private ParameterCheck(Span place, DiagnosticCollector diagnostics) {
    this.place = place;
    this.diagnostics = diagnostics;
  }

  /** Takes the place to blame for a limit. */
  public static void check(AppHistory app, Span place, DiagnosticCollector diagnostics) {
    ParameterCheck check = new ParameterCheck(place, diagnostics);
    app.roots().forEach(root -> check.call(root, DletEnvironment.NONE));
    while (!check.pending.isEmpty()) {
      Visit visit = check.pending.remove();
      check.walk(visit.equation.body(), visit.dlets);
    }
  }

  /** Once each parameter that an equation can reach has a case, no use in it can lack one. */
  private void call(Equation<History> equation, DletEnvironment dlets) {
    Visit visit = new Visit(equation, dlets.restrictedTo(equation.reads()));
    if (!visit.dlets.bindsAll(equation.reads()) && seen.add(visit)) {
      pending.add(visit);
    }
    if (seen.size() > MAX_VISITS) {
      throw new DiagnosticException(
          Diagnostic.limit(
              "too-many-dlets",
              place,
              "this app's functions, under each set of dlets, go past the limit of "
                  + Prose.count(MAX_VISITS, "instance"),
              "give each parameter a default at the top of the app"));
    }
  }

  private void walk(History history, DletEnvironment dlets) {
    if (history instanceof History.Sequence sequence) {
      sequence.steps().forEach(step -> walk(step, dlets));
    } else if (history instanceof History.Choice choice) {
      choice.options().forEach(option -> walk(option, dlets));
    } else if (history instanceof History.Call call) {
      call(call.equation(), dlets);
    } else if (history instanceof History.Scoped scoped) {
      walk(scoped.body(), dlets);
    } else if (history instanceof History.Loop loop) {
      call(loop.each().body(), dlets);
    } else if (history instanceof History.Dispatch dispatch) {
      VariationWalk.casesIn(dispatch.variation()).forEach(each -> call(each.body(), dlets));
    } else if (history instanceof History.Bind bind) {
      // A further case matters here only if its own body uses a parameter.
      boolean matters =
          dlets.casesOf(bind.parameter()).isEmpty() || !bind.value().body().reads().isEmpty();
      walk(bind.body(), matters ? dlets.with(bind.parameter(), bind.value()) : dlets);
    } else if (history instanceof History.Use use) {
      List<Case> cases = dlets.casesOf(use.parameter());
      cases.forEach(each -> call(each.body(), dlets));
      if (cases.isEmpty()) {
        diagnostics.error(
            "unbound-parameter",
            use.span(),
            "the app can get here with no `dlet " + use.parameter() + "` in force",
            "give it a default before it is used: `dlet "
                + use.parameter()
                + " = …`; or, if the host supplies it, declare `system "
                + use.parameter()
                + " : string.` in the context");
      }
    }
  }
}
