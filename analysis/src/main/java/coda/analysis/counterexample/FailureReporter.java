package coda.analysis.counterexample;

import coda.analysis.Failure;
import coda.analysis.logic.State;
import coda.analysis.model.Model;
import coda.analysis.program.Activation;
import coda.analysis.program.DispatchFailure;
import coda.analysis.program.Findings;
import coda.context.Span;
import coda.context.syntax.Constant;
import coda.context.syntax.Goal;
import coda.context.syntax.HostParameter;
import coda.context.syntax.Term;
import coda.support.Prose;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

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
    DispatchFailure last = misses.get(misses.size() - 1);
    Span variation = last.variation();
    List<Goal> goals = misses.stream().flatMap(miss -> miss.goals().stream()).distinct().toList();
    ExampleValues examples = new ExampleValues(model, stuck.episodes());
    boolean asksHost = goals.stream().anyMatch(HostParameter::isReadBy);
    List<Failure.Reason> reasons;
    List<Goal> instances;
    Optional<String> missing;
    try (StateMaterializer materialized = new StateMaterializer(model, state, examples)) {
      ExampleSearch search =
          new ExampleSearch(model, materialized, examples, goals, last.inputs(), false);
      reasons = goals.stream().flatMap(goal -> search.explainCases(goal).stream()).toList();
      instances = goals.stream().map(search::instance).toList();
      missing =
          asksHost
              ? Optional.empty()
              : new MissingCaseFinder(model, materialized, variation).find(instances);
    }
    TraceWriter trace = new TraceWriter(model, stuck, examples, splicesOf(instances));
    return new Failure(
        Failure.Kind.ADAPTATION,
        place,
        message(misses, place) + afterRestart(stuck),
        trace.steps(),
        reasons,
        asksHost
            ? helpForHostParameter(place)
            : variation == null ? helpForParameter(place, missing) : helpForVariation(missing),
        ReplayScript.of(model, stuck, examples),
        trace.folded(),
        Optional.ofNullable(variation)
            .map(where -> new Failure.MissingCase(where, missing.orElse("_"))),
        List.of(),
        trace.timeline());
  }

  /** Returns the value of each splice that is a variable or a field. */
  private static Map<String, Constant> splicesOf(List<Goal> instances) {
    Map<String, Constant> values = new LinkedHashMap<>();
    instances.stream()
        .flatMap(goal -> goal.literals().stream())
        .flatMap(literal -> literal.leaves().stream())
        .filter(leaf -> MissingCaseFinder.isSplice(leaf) && !leaf.span().text().startsWith("$("))
        .forEach(leaf -> values.putIfAbsent(leaf.span().text(), ((Term.Value) leaf).constant()));
    return values;
  }

  private static String message(List<DispatchFailure> misses, Span place) {
    if (place.text().equals("proceed")) {
      return "no later case applies for this proceed";
    }
    String cases =
        misses.get(0).variation() == null
            ? place.text()
            : Prose.list(misses.stream().map(miss -> name(miss, place)).distinct().toList(), "or");
    return "no case of " + cases + " applies";
  }

  private static String afterRestart(Findings.Counterexample found) {
    return found.episodes().stream()
            .anyMatch(each -> each.activation().kind() == Activation.Kind.RESTART)
        ? " after a restart"
        : "";
  }

  private static String helpForVariation(Optional<String> missing) {
    return missing
        .map(goal -> "add the missing case `| " + goal + " -> …`")
        .orElse("add a last case `| _ -> …`");
  }

  private static String helpForParameter(Span use, Optional<String> missing) {
    String dlet = "`dlet " + use.text() + " = …";
    return missing
        .map(goal -> "add the missing case " + dlet + " when " + goal + "`")
        .orElse("give it a default first: " + dlet + "`, with no `when`");
  }

  private static String helpForHostParameter(Span use) {
    return "give the host a default before its other cases: `dlet "
        + use.text()
        + " = … .`, with no `when`";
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
    ExampleValues examples = new ExampleValues(model, episodes);
    Goal invariant = broken.invariant();
    Failure.Reason reason;
    try (StateMaterializer materialized = new StateMaterializer(model, broken.state(), examples)) {
      reason =
          new ExampleSearch(model, materialized, examples, List.of(invariant), List.of(), true)
              .explain(invariant);
    }
    TraceWriter trace = new TraceWriter(model, broken, examples, Map.of());
    return new Failure(
        Failure.Kind.INVARIANT,
        invariant.span(),
        "this invariant can be broken" + afterRestart(broken),
        trace.steps(),
        List.of(reason),
        help,
        ReplayScript.of(model, broken, examples),
        trace.folded(),
        Optional.empty(),
        List.of(),
        trace.timeline());
  }

  private static String name(DispatchFailure miss, Span place) {
    return place.equals(miss.variation())
        ? "this adapt"
        : Objects.requireNonNullElse(miss.name(), "the variation") + " (" + miss.variation() + ")";
  }
}
