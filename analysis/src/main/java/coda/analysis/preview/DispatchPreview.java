package coda.analysis.preview;

import coda.analysis.ground.CartesianProduct;
import coda.context.Span;
import coda.context.engine.Database;
import coda.context.engine.PreparedGoal;
import coda.lang.history.AbstractValue;
import coda.lang.history.AppHistory;
import coda.lang.history.Case;
import coda.lang.history.DletEnvironment;
import coda.lang.history.Equation;
import coda.lang.history.History;
import coda.lang.history.Variation;
import coda.lang.history.VariationWalk;
import coda.support.Prose;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Says which case each dispatch and each use of a parameter would take, if it ran now. */
public final class DispatchPreview {
  private static final int MAX_VISITS = 100_000;
  private static final int MAX_COMBINATIONS = 16;

  private record Visit(Equation<History> equation, DletEnvironment dlets) {}

  private final Database database;

  /**
   * The variations that can be dispatched at each place. For a parameter, they are the dlets that
   * can be in force.
   */
  private final Map<Span, Set<Variation>> sites =
      new TreeMap<>(Comparator.comparing(Span::file).thenComparingInt(Span::start));

  private final Set<Visit> seen = new HashSet<>();
  private final Deque<Visit> pending = new ArrayDeque<>();
  private final Map<Case, Optional<PreparedGoal>> goals = new HashMap<>();

  /** Takes an app and its database. */
  public DispatchPreview(AppHistory app, Database database) {
    this.database = database;
    app.roots().forEach(root -> call(root, DletEnvironment.NONE));
    while (!pending.isEmpty()) {
      Visit visit = pending.remove();
      walk(visit.equation.body(), visit.dlets);
    }
  }

  private void call(Equation<History> equation, DletEnvironment dlets) {
    Visit visit = new Visit(equation, dlets.restrictedTo(equation.reads()));
    if (seen.size() < MAX_VISITS && seen.add(visit)) {
      pending.add(visit);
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
    } else if (history instanceof History.Use use && use.parameter().isAdvice()) {
      dlets.casesOf(use.parameter()).forEach(each -> call(each.body(), dlets));
    } else if (history instanceof History.Loop loop) {
      call(loop.each().body(), dlets);
    } else if (history instanceof History.Bind bind) {
      walk(bind.body(), dlets.with(bind.parameter(), bind.value()));
    } else if (history instanceof History.Dispatch dispatch) {
      site(dispatch.span(), dispatch.variation(), dlets);
    } else if (history instanceof History.Use use) {
      site(
          use.span(), new Variation.Cases(null, dlets.casesOf(use.parameter()), use.span()), dlets);
    }
  }

  private void site(Span place, Variation variation, DletEnvironment dlets) {
    sites.computeIfAbsent(place, span -> new LinkedHashSet<>()).add(variation);
    VariationWalk.casesIn(variation).forEach(each -> call(each.body(), dlets));
  }

  /**
   * Returns each place, in order, with its case. There are several if that depends on the values or
   * the variation at hand.
   */
  public Map<Span, String> now() {
    Map<Span, String> choices = new LinkedHashMap<>();
    sites.forEach(
        (place, variations) -> {
          Set<String> taken = new LinkedHashSet<>();
          if (mayMiss(new Variation.OneOf(List.copyOf(variations)), taken, new HashMap<>())) {
            taken.add("no case");
          }
          choices.put(place, Prose.abridged(taken, 4, "or"));
        });
    return choices;
  }

  private boolean mayMiss(
      Variation variation, Set<String> taken, Map<Equation<Variation>, Boolean> known) {
    if (variation instanceof Variation.Cases block) {
      return block.cases().stream().allMatch(each -> mayFail(each, taken));
    }
    if (variation instanceof Variation.Later later) {
      return mayMiss(later.upTo(Case::alwaysHolds), taken, known);
    }
    if (variation instanceof Variation.Named named) {
      if (known.putIfAbsent(named.equation(), false) == null) {
        known.put(named.equation(), mayMiss(named.equation().body(), taken, known));
      }
      return known.getOrDefault(named.equation(), false);
    }
    if (variation instanceof Variation.Append append) {
      return mayMiss(append.first(), taken, known) && mayMiss(append.second(), taken, known);
    }
    return !VariationWalk.partsOf(variation).stream()
        .filter(option -> mayMiss(option, taken, known))
        .toList()
        .isEmpty();
  }

  /** Notes a case if it may hold, and tells whether it may not. */
  private boolean mayFail(Case each, Set<String> taken) {
    Optional<PreparedGoal> goal =
        goals.computeIfAbsent(
            each,
            key ->
                isListed(each)
                    ? Optional.of(database.prepare(each.goal(), List.of()))
                    : Optional.empty());
    Set<Boolean> outcomes =
        goal.isEmpty()
            ? Set.of(true, false)
            : CartesianProduct.of(
                    each.splices().stream()
                        .map(splice -> ((AbstractValue.Among) splice.values()).constants())
                        .toList())
                .stream()
                .map(inputs -> goal.get().least(inputs) != null)
                .collect(Collectors.toSet());
    if (outcomes.contains(true)) {
      taken.add(
          "`"
              + Prose.shortened(each.goal().toString(), 60)
              + "` (line "
              + each.goal().span().line()
              + ")");
    }
    return outcomes.contains(false);
  }

  private static boolean isListed(Case each) {
    return each.splices().stream()
            .mapToDouble(
                splice ->
                    splice.values() instanceof AbstractValue.Among among
                        ? among.constants().size()
                        : Double.POSITIVE_INFINITY)
            .reduce(1, (a, b) -> a * b)
        <= MAX_COMBINATIONS;
  }
}
