package coda.analysis;

import static java.util.Objects.requireNonNull;

import coda.analysis.contexts.Change;
import coda.analysis.contexts.Context;
import coda.analysis.contexts.Oracle;
import coda.analysis.contexts.Question;
import coda.analysis.solve.Miss;
import coda.analysis.solve.Visit;
import coda.context.Span;
import coda.context.support.Prose;
import coda.lang.history.Variation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Writes up the first, and so the shortest, way that the solver finds to each failing place. */
final class Rejection implements Analysis.Listener {
  private static final int MAX_FAILURES = 50;
  private static final int MAX_CHANGES = 30;
  private static final int MAX_FUNCTIONS = 6;

  private final Oracle oracle;
  private final Map<Span, Failure> failures = new LinkedHashMap<>();

  Rejection(Oracle oracle) {
    this.oracle = oracle;
  }

  List<Failure> failures() {
    return failures.values().stream()
        .sorted(
            Comparator.<Failure, String>comparing(f -> f.span().file())
                .thenComparingInt(f -> f.span().start()))
        .toList();
  }

  private boolean isNew(Span place) {
    return !failures.containsKey(place) && failures.size() < MAX_FAILURES;
  }

  @Override
  public void failed(Visit visit, Span place, List<Miss> misses) {
    if (!isNew(place)) {
      return;
    }
    List<Failure.Reason> reasons = new ArrayList<>();
    misses.forEach(
        miss -> miss.goals().forEach(goal -> reasons.add(reason(goal, visit.context()))));
    boolean parameter = misses.get(0).variation() == null;
    String cases =
        parameter
            ? place.text()
            : Prose.list(misses.stream().map(miss -> name(miss, place)).toList(), "or");
    String help =
        parameter
            ? "give it a default first: `dlet " + place.text() + " = …`, with no `when`"
            : "add a last case `| _ -> …`";
    List<String> trace = trace(visit, arrival(visit.functions()));
    failures.put(
        place,
        new Failure(
            Failure.Kind.ADAPTATION,
            place,
            "no case of " + cases + " applies",
            trace,
            reasons,
            help));
  }

  @Override
  public void broken(Question invariant, Context context, @Nullable Visit exit) {
    Span place = invariant.goal().span();
    if (isNew(place)) {
      failures.put(
          place,
          new Failure(
              Failure.Kind.INVARIANT,
              place,
              "this invariant can be broken",
              exit == null
                  ? List.of("it is broken already, before any more of the app runs")
                  : trace(exit, "the start ends"),
              List.of(reason(invariant, context)),
              exit == null
                  ? "use another host, or change the app's facts or the invariant"
                  : "restore it before the start ends"));
    }
  }

  private Failure.Reason reason(Question goal, Context context) {
    return new Failure.Reason(
        Prose.shortened(goal.goal().toString(), 200), oracle.explain(goal, context));
  }

  private static String name(Miss miss, Span place) {
    Variation.Cases variation = requireNonNull(miss.variation());
    if (variation.span().equals(place)) {
      return "this adapt";
    }
    return Objects.requireNonNullElse(variation.name(), "the variation")
        + " ("
        + variation.span()
        + ")";
  }

  private static List<String> trace(Visit visit, String last) {
    List<Change> changes = visit.lastChanges(MAX_CHANGES + 1);
    if (changes.isEmpty()) {
      return List.of("the app starts, and " + last);
    }
    List<String> steps = new ArrayList<>(List.of("the app starts"));
    changes.forEach(change -> steps.add(change + " (" + change.span() + ")"));
    if (changes.size() > MAX_CHANGES) {
      steps.set(1, "… earlier updates");
    }
    steps.add(last);
    return steps;
  }

  private static String arrival(List<String> functions) {
    if (functions.isEmpty()) {
      return "a declaration gets here";
    }
    List<String> shown = new ArrayList<>(functions);
    if (shown.size() > MAX_FUNCTIONS) {
      shown.subList(1, shown.size() - MAX_FUNCTIONS + 2).clear();
      shown.add(1, "…");
    }
    return shown.get(0)
        + " gets here"
        + (shown.size() == 1
            ? ""
            : ", through " + String.join(" → ", shown.subList(1, shown.size())));
  }
}
