package coda.analysis;

import coda.analysis.listed.Solver;
import coda.analysis.listed.Visit;
import coda.analysis.logic.State;
import coda.analysis.model.Findings;
import coda.analysis.model.Location;
import coda.analysis.model.Model;
import coda.context.support.Prose;
import coda.lang.history.Behaviour;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells a counterexample step by step: what the host does, which activations run, and what they
 * change.
 */
final class Trace {
  private static final int MAX_CHANGES = 30;
  private static final int MAX_FUNCTIONS = 6;

  /** A longer run is shown by its first and its last activations, this many of each. */
  private static final int EPISODES_AT_EACH_END = 6;

  private static final int MAX_VISITS = 20_000;

  private final Model model;
  private final List<String> steps = new ArrayList<>();
  private State state;

  private Trace(Model model) {
    this.model = model;
    this.state = model.variables.now();
  }

  static List<String> of(Model model, Findings.Counterexample counterexample) {
    Trace trace = new Trace(model);
    List<Findings.Episode> episodes = counterexample.episodes();
    int skipped = episodes.size() - 2 * EPISODES_AT_EACH_END;
    for (int i = 0; i < episodes.size(); i++) {
      if (i == EPISODES_AT_EACH_END && skipped > 1) {
        trace.steps.add("… " + Prose.count(skipped, "more handler run"));
        i += skipped;
        trace.state = episodes.get(i - 1).end();
      }
      trace.episode(
          episodes.get(i),
          (i == episodes.size() - 1 && counterexample instanceof Findings.Stuck stuck)
              ? stuck.location()
              : null);
    }
    if (counterexample instanceof Findings.Broken broken) {
      trace.ending(broken);
    }
    return trace.steps;
  }

  private void moveHost(State to) {
    model
        .host
        .turnedBetween(state, to)
        .forEach(dial -> steps.add(dial.describe(state, to, dial::factsAt)));
    state = to;
  }

  private void episode(Findings.Episode episode, @Nullable Location failure) {
    moveHost(episode.entry());
    Behaviour.Handler handler = episode.activation().handler();
    String opening =
        handler == null
            ? (model.subject.app().isExpression() ? "the expression runs" : "the app starts")
            : "`" + Prose.shortened(handler.toString(), 80) + "` runs (" + handler.span() + ")";
    Optional<Visit> way =
        Solver.retrace(model, episode, failure, MAX_VISITS + 8 * model.locations().count());
    List<String> changes = way.map(Trace::changesOn).orElseGet(() -> netChanges(episode));
    String arrival =
        failure == null
            ? ""
            : arrival(
                handler != null || model.subject.app().isExpression(),
                way.map(Visit::functions)
                    .orElseGet(() -> failure.procedure.function.stream().toList()));
    if (changes.isEmpty() && failure != null) {
      steps.add(opening + ", and " + arrival.replaceFirst("^it ", ""));
    } else {
      steps.add(opening);
      steps.addAll(changes);
      Optional.ofNullable(failure).ifPresent(at -> steps.add(arrival));
    }
    state = episode.end();
  }

  private static List<String> changesOn(Visit way) {
    List<String> changes = new ArrayList<>();
    way.lastChanges(MAX_CHANGES + 1)
        .forEach(
            made ->
                changes.add(
                    made.change()
                        + " ("
                        + made.change().span()
                        + ")"
                        + made.advice().map(advice -> ", in the " + advice).orElse("")));
    if (changes.size() > MAX_CHANGES) {
      changes.set(0, "… earlier updates");
    }
    return changes;
  }

  /** Where the way through an activation is too hard to find, what it comes to is told. */
  private List<String> netChanges(Findings.Episode episode) {
    List<String> changes = new ArrayList<>();
    model.facts.forEachFollowed(
        (cell, truth) -> {
          boolean holds = model.holds(truth.sure(), episode.end());
          if (holds != model.holds(truth.sure(), episode.entry())) {
            changes.add((holds ? "tell " : "retract ") + cell);
          }
        });
    return changes.size() <= MAX_CHANGES
        ? changes
        : Stream.concat(
                changes.stream().limit(MAX_CHANGES),
                Stream.of("… " + Prose.count(changes.size() - MAX_CHANGES, "more update")))
            .toList();
  }

  private static String arrival(boolean inHandler, List<String> functions) {
    List<String> shown = new ArrayList<>(functions);
    if (inHandler || shown.isEmpty()) {
      shown.add(0, inHandler ? "it" : "a declaration");
    }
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

  private void ending(Findings.Broken broken) {
    List<Findings.Episode> episodes = broken.episodes();
    if (!episodes.isEmpty()) {
      steps.add(
          episodes.get(episodes.size() - 1).activation().handler() == null
              ? (model.subject.app().isExpression() ? "the expression ends" : "the start ends")
              : "the handler ends");
    }
    moveHost(broken.state());
    if (episodes.isEmpty()) {
      steps.add(
          (model.holds(model.truthOf(broken.invariant()).sure(), state)
                  ? "it is broken "
                  : "it may be broken ")
              + (steps.isEmpty() ? "already" : "then")
              + ", before any more of the app runs");
    }
  }
}
