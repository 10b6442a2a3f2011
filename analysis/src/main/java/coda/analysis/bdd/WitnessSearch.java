package coda.analysis.bdd;

import coda.analysis.logic.State;
import coda.analysis.model.Activation;
import coda.analysis.model.BooleanProgram;
import coda.analysis.model.Findings;
import coda.analysis.model.Procedure;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Map;

/**
 * Finds a run to a context at rest: a shortest one if a breadth-first search gets there cheaply,
 * and else one that the sweeps found.
 */
final class WitnessSearch {
  private static final long MAX_BREADTH_FIRST_STEPS = 400_000;

  /**
   * All contexts so far. Each new one follows by one of some handlers from those of the stage
   * before.
   */
  private record Stage(int reached, List<Activation> handlers) {}

  private final StateEncoding space;
  private final BddManager diagrams;
  private final BooleanProgram model;
  private final SummarySolver flow;
  private final HandlerReachability rest;
  private final List<Stage> layers = new ArrayList<>();
  private final List<Stage> sweeps = new ArrayList<>();
  private long stepsLeft = MAX_BREADTH_FIRST_STEPS;

  WitnessSearch(StateEncoding space, SummarySolver flow, HandlerReachability rest) {
    this.space = space;
    this.diagrams = space.diagrams;
    this.model = space.model;
    this.flow = flow;
    this.rest = rest;
    layers.add(new Stage(rest.first, List.of()));
  }

  /** A run, and the state that it ends in. */
  record Run(List<Findings.Episode> episodes, State end) {}

  /**
   * Returns a run to one of some states, which are kept, and of which one has a context that can be
   * reached.
   */
  Run to(int targets) {
    List<Stage> stages = stagesTo(targets);
    space.doing("tracing a failure back");
    Deque<Map.Entry<Activation, State>> path = new ArrayDeque<>();
    int stage = firstMeeting(stages, targets, stages.size());
    State context =
        space.nearest(diagrams.and(stages.get(stage).reached, targets), model.variables.now());
    while (stage > 0) {
      int earlier = stages.get(stage - 1).reached;
      int only = only(context);
      Activation handler =
          stages.get(stage).handlers.stream()
              .filter(h -> diagrams.meet(earlier, rest.before(only, h)))
              .findFirst()
              .orElseThrow();
      int sources = rest.before(only, handler);
      path.push(Map.entry(handler, context));
      stage = firstMeeting(stages, sources, stage);
      context = space.nearest(diagrams.and(stages.get(stage).reached, sources), context);
      diagrams.tidy();
    }
    if (model.start != null) {
      path.push(Map.entry(model.start, context));
    }
    return withHostStates(path);
  }

  /**
   * Gives each activation the state of the host that is nearest to the one before, and in which it
   * can end as it must.
   */
  private Run withHostStates(Collection<Map.Entry<Activation, State>> path) {
    List<Findings.Episode> episodes = new ArrayList<>();
    State state = model.variables.now();
    for (Map.Entry<Activation, State> step : path) {
      Procedure procedure = step.getKey().procedure();
      State entry =
          moveInto(
              space.preimage(only(step.getValue()), flow.summaryOf(procedure), procedure.assigned),
              state);
      state = entry.with(model.variables.ofApp, step.getValue());
      episodes.add(new Findings.Episode(step.getKey(), entry, state));
      diagrams.tidy();
    }
    return new Run(episodes, state);
  }

  /** Returns a state of a set, which the host alone can bring about with few changes. */
  State moveInto(int set, State from) {
    return space.nearest(diagrams.and(diagrams.and(only(from), set), space.envelope), from);
  }

  int only(State context) {
    return space.agreeing(model.variables.ofApp, context);
  }

  private List<Stage> stagesTo(int targets) {
    while (!diagrams.meet(layers.get(layers.size() - 1).reached, targets)) {
      if (!addLayer()) {
        if (sweeps.isEmpty()) {
          sweeps.add(layers.get(0));
          rest.saturate(
              (handler, reached) ->
                  sweeps.add(new Stage(diagrams.keep(reached), List.of(handler))));
        }
        return sweeps;
      }
    }
    return layers;
  }

  private boolean addLayer() {
    int last = layers.get(layers.size() - 1).reached;
    int next = last;
    for (Activation handler : rest.movers) {
      if (stepsLeft < 0) {
        return false;
      }
      long before = diagrams.steps();
      next = diagrams.or(next, rest.after(last, handler));
      stepsLeft -= diagrams.steps() - before;
    }
    return next != last && layers.add(new Stage(diagrams.keep(next), rest.movers));
  }

  /**
   * Returns the first stage, before some other, that has a state of a set. The one just before that
   * other has.
   */
  private int firstMeeting(List<Stage> stages, int set, int end) {
    int low = 0;
    for (int high = end - 1; low < high; ) {
      int middle = (low + high) >>> 1;
      if (diagrams.meet(stages.get(middle).reached, set)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
