package coda.analysis.counterexample;

import coda.analysis.Failure;
import coda.analysis.logic.State;
import coda.analysis.logic.TruthBounds;
import coda.analysis.model.Model;
import coda.analysis.program.DispatchFailure;
import coda.analysis.program.Findings;
import coda.context.Span;
import coda.context.syntax.Goal;
import coda.support.Prose;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Writes up counterexamples for the app's author. */
public record FailureReporter(Model model) {
  /** Returns a failure for each place, in the order of the places. */
  public List<Failure> failures(Findings findings) {
    return findings.counterexamples.values().stream()
        .map(
            found ->
                found instanceof Findings.Stuck stuck
                    ? stuck(stuck)
                    : broken((Findings.Broken) found))
        .sorted(
            Comparator.<Failure, String>comparing(f -> f.span().file())
                .thenComparingInt(f -> f.span().start()))
        .toList();
  }

  private Failure stuck(Findings.Stuck stuck) {
    Span place = stuck.location().place();
    State state = stuck.episodes().get(stuck.episodes().size() - 1).end();
    List<DispatchFailure> misses =
        stuck
            .location()
            .dispatch()
            .failures()
            .apply(formula -> model.program().holds(formula, state));
    boolean parameter = misses.get(0).variation() == null;
    boolean proceeds = place.text().equals("proceed");
    String cases =
        parameter
            ? place.text()
            : Prose.list(misses.stream().map(miss -> name(miss, place)).distinct().toList(), "or");
    TraceWriter trace = new TraceWriter(model, stuck);
    return new Failure(
        Failure.Kind.ADAPTATION,
        place,
        proceeds ? "no later case applies for this proceed" : "no case of " + cases + " applies",
        trace.steps(),
        reasons(
            misses.stream().flatMap(miss -> miss.goals().stream()).distinct().toList(),
            state,
            false),
        parameter
            ? "give it a default first: `dlet " + place.text() + " = …`, with no `when`"
            : "add a last case `| _ -> …`",
        ReplayScript.of(model, stuck),
        trace.folded());
  }

  private Failure broken(Findings.Broken broken) {
    List<Findings.Episode> episodes = broken.episodes();
    String help = "use another host, or change the app's facts or the invariant";
    if (!episodes.isEmpty()) {
      Findings.Episode last = episodes.get(episodes.size() - 1);
      help =
          last.end().equals(broken.state())
              ? "restore it before the "
                  + (last.activation().handler() != null
                      ? "handler"
                      : model.input().app().isExpression() ? "expression" : "start")
                  + " ends"
              : "it must hold before any handler can react to the host; derive the fact by a rule, or guard it with the host's facts";
    }
    TraceWriter trace = new TraceWriter(model, broken);
    return new Failure(
        Failure.Kind.INVARIANT,
        broken.invariant().span(),
        "this invariant can be broken",
        trace.steps(),
        reasons(List.of(broken.invariant()), broken.state(), true),
        help,
        ReplayScript.of(model, broken),
        trace.folded());
  }

  private List<Failure.Reason> reasons(List<Goal> goals, State state, boolean hold) {
    List<TruthBounds> truths = goals.stream().map(model.context()::truthOf).toList();
    try (StateMaterializer materialized = new StateMaterializer(model, state)) {
      return IntStream.range(0, goals.size())
          .mapToObj(
              i ->
                  new Failure.Reason(
                      Prose.shortened(goals.get(i).toString(), 200),
                      materialized.explain(goals.get(i), truths.get(i), state, hold)))
          .toList();
    }
  }

  private static String name(DispatchFailure miss, Span place) {
    return place.equals(miss.variation())
        ? "this adapt"
        : Objects.requireNonNullElse(miss.name(), "the variation") + " (" + miss.variation() + ")";
  }
}
