package coda.analysis.cfg;

import coda.lang.history.AppHistory;
import coda.lang.history.Case;
import coda.lang.history.Equation;
import coda.lang.history.History;
import coda.lang.history.Variation;
import coda.lang.history.VariationWalk;
import coda.support.GraphAlgorithms;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** All that a history expression holds, found in one walk over its equations. */
public final class HistoryOutline {
  private final Set<Case> cases = new LinkedHashSet<>();
  private final List<History.Update> updates = new ArrayList<>();

  private final List<History.Scoped> scopes = new ArrayList<>();

  public HistoryOutline(AppHistory app) {
    app.handlers().forEach(handler -> cases.add(handler.trigger()));
    GraphAlgorithms.<Equation<?>>reachable(app.roots(), this::mentions);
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
      choice.options().forEach(option -> walk(option, found));
    } else if (history instanceof History.Update update) {
      updates.add(update);
    } else if (history instanceof History.Call call) {
      found.add(call.equation());
    } else if (history instanceof History.Dispatch dispatch) {
      walk(dispatch.variation(), found);
    } else if (history instanceof History.Scoped scoped) {
      scopes.add(scoped);
      updates.addAll(List.of(scoped.enter(), scoped.opposite()));
      walk(scoped.body(), found);
    } else if (history instanceof History.Loop loop) {
      walk(loop.each(), found);
    } else if (history instanceof History.Bind bind) {
      walk(bind.value(), found);
      walk(bind.body(), found);
    }
  }

  private void walk(Variation variation, List<Equation<?>> found) {
    if (variation instanceof Variation.Named named) {
      found.add(named.equation());
    } else if (variation instanceof Variation.Cases block) {
      block.cases().forEach(each -> walk(each, found));
    } else {
      VariationWalk.partsOf(variation).forEach(part -> walk(part, found));
    }
  }

  private void walk(Case each, List<Equation<?>> found) {
    cases.add(each);
    found.add(each.body());
  }
}
