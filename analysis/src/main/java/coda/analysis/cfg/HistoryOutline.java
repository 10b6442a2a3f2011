package coda.analysis.cfg;

import coda.lang.history.AbstractValue;
import coda.lang.history.AppHistory;
import coda.lang.history.Case;
import coda.lang.history.Equation;
import coda.lang.history.History;
import coda.lang.history.Variation;
import coda.lang.history.VariationWalk;
import coda.support.GraphAlgorithms;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** All that a history expression holds, found in one walk over its equations. */
public final class HistoryOutline {
  private final Set<Case> cases = new LinkedHashSet<>();
  private final List<History.Update> updates = new ArrayList<>();

  private final List<History.Scoped> scopes = new ArrayList<>();

  private final List<History.Dispatch> dispatches = new ArrayList<>();
  private final List<History.Use> uses = new ArrayList<>();
  private final List<History.Bind> binds = new ArrayList<>();

  /** The lists of later cases that have been walked, as they share their tails. */
  private final Set<Variation> laterCases = new HashSet<>();

  private boolean hasChoice;

  public HistoryOutline(AppHistory app) {
    app.handlers().forEach(handler -> cases.add(handler.trigger()));
    GraphAlgorithms.<Equation<?>>reachable(app.roots(), this::mentions);
  }

  /**
   * Tells whether the history is the app's own behaviour, with no value forgotten and no branch
   * left open. Following values can then prove no more than it does.
   */
  public boolean forgetsNothing() {
    Stream<AbstractValue> spliced =
        cases.stream().flatMap(each -> each.splices().stream()).map(Case.Splice::values);
    Stream<AbstractValue> told =
        updates.stream()
            .flatMap(update -> update.facts().stream())
            .flatMap(fact -> fact.columns().stream());
    return !hasChoice
        && updates.stream().allMatch(update -> update.facts().size() == 1)
        && Stream.concat(spliced, told)
            .allMatch(
                value ->
                    value == AbstractValue.Open.ALL
                        || (value instanceof AbstractValue.Among among
                            && among.constants().size() == 1));
  }

  public Set<Case> cases() {
    return cases;
  }

  public List<History.Update> updates() {
    return updates;
  }

  public List<History.Scoped> scopes() {
    return scopes;
  }

  public List<History.Dispatch> dispatches() {
    return dispatches;
  }

  public List<History.Use> uses() {
    return uses;
  }

  public List<History.Bind> binds() {
    return binds;
  }

  private List<Equation<?>> mentions(Equation<?> equation) {
    List<Equation<?>> found = new ArrayList<>();
    if (equation.body() instanceof History history) {
      walk(history, found);
    } else {
      walk((Variation) equation.body(), found);
    }
    return found;
  }

  private void walk(History history, List<Equation<?>> found) {
    if (history instanceof History.Sequence sequence) {
      sequence.steps().forEach(step -> walk(step, found));
    } else if (history instanceof History.Choice choice) {
      hasChoice = true;
      choice.options().forEach(option -> walk(option, found));
    } else if (history instanceof History.Update update) {
      updates.add(update);
    } else if (history instanceof History.Call call) {
      found.add(call.equation());
    } else if (history instanceof History.Dispatch dispatch) {
      dispatches.add(dispatch);
      walk(dispatch.variation(), found);
    } else if (history instanceof History.Use use) {
      uses.add(use);
    } else if (history instanceof History.Scoped scoped) {
      scopes.add(scoped);
      updates.addAll(List.of(scoped.enter(), scoped.opposite()));
      walk(scoped.body(), found);
    } else if (history instanceof History.Loop loop) {
      hasChoice = true;
      walk(loop.each(), found);
    } else if (history instanceof History.Bind bind) {
      binds.add(bind);
      walk(bind.value(), found);
      walk(bind.body(), found);
    }
  }

  private void walk(Variation variation, List<Equation<?>> found) {
    if (variation instanceof Variation.Named named) {
      found.add(named.equation());
    } else if (variation instanceof Variation.Cases block) {
      block.cases().forEach(each -> walk(each, found));
    } else if (!(variation instanceof Variation.Later) || laterCases.add(variation)) {
      hasChoice |= variation instanceof Variation.OneOf choice && choice.options().size() != 1;
      VariationWalk.partsOf(variation).forEach(part -> walk(part, found));
    }
  }

  private void walk(Case each, List<Equation<?>> found) {
    cases.add(each);
    found.add(each.body());
  }
}
