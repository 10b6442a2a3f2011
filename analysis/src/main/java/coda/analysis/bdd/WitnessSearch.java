package coda.analysis.bdd;

import coda.analysis.logic.State;
import coda.analysis.program.Activation;
import coda.analysis.program.BooleanProgram;
import coda.analysis.program.Findings;
import coda.analysis.program.Procedure;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Map;

/**
 * Finds a run that leads to a given context. A breadth-first search gives a shortest run, if it
 * gets there cheaply. Otherwise the run follows the order in which chaining found the contexts.
 */
final class WitnessSearch {
  private static final long MAX_BREADTH_FIRST_STEPS = 400_000;

  /**
   * All contexts so far. Each new one follows by one of some handlers from those of the stage
   * before.
   */
  private record Stage(int reached, List<Activation> handlers) {}

  private final StateEncoding encoding;
  private final BddManager bdds;
  private final BooleanProgram program;
  private final SummarySolver summaries;
  private final HandlerReachability reachability;
  private final List<Stage> layers = new ArrayList<>();
  private final List<Stage> sweeps = new ArrayList<>();
  private long stepsLeft = MAX_BREADTH_FIRST_STEPS;

  WitnessSearch(StateEncoding encoding, SummarySolver summaries, HandlerReachability reachability) {
    this.encoding = encoding;
    this.bdds = encoding.bdds;
    this.program = encoding.program;
    this.summaries = summaries;
    this.reachability = reachability;
    layers.add(new Stage(reachability.first, List.of()));
  }

  /** A run, and the state that it ends in. */
  record Run(List<Findings.Episode> episodes, State end) {}

  /**
   * Returns a run to one of some states, which are kept, and of which one has a context that can be
   * reached.
   */
  Run to(int targets) {
    List<Stage> stages = stagesTo(targets);
    encoding.startTask("tracing a failure back");
    Deque<Map.Entry<Activation, State>> path = new ArrayDeque<>();
    int stage = firstMeeting(stages, targets, stages.size());
    State context =
        encoding.nearest(bdds.and(stages.get(stage).reached, targets), program.variables.now());
    while (stage > 0) {
      int earlier = stages.get(stage - 1).reached;
      int only = only(context);
      Activation handler =
          stages.get(stage).handlers.stream()
              .filter(h -> bdds.intersect(earlier, reachability.before(only, h)))
              .findFirst()
              .orElseThrow();
      int sources = reachability.before(only, handler);
      path.push(Map.entry(handler, context));
      stage = firstMeeting(stages, sources, stage);
      context = encoding.nearest(bdds.and(stages.get(stage).reached, sources), context);
      bdds.collectGarbage();
    }
    if (program.start != null) {
      path.push(Map.entry(program.start, context));
    }
    return withHostStates(path);
  }

  /**
   * Gives each activation the state of the host that is nearest to the one before, and in which it
   * can end as it must.
   */
  private Run withHostStates(Collection<Map.Entry<Activation, State>> path) {
    List<Findings.Episode> episodes = new ArrayList<>();
    State state = program.variables.now();
    for (Map.Entry<Activation, State> step : path) {
      Procedure procedure = step.getKey().procedure();
      State entry =
          moveInto(
              encoding.preimage(
                  only(step.getValue()), summaries.summaryOf(procedure), procedure.assigned),
              state);
      state = entry.with(program.variables.ofApp, step.getValue());
      episodes.add(new Findings.Episode(step.getKey(), entry, state));
      bdds.collectGarbage();
    }
    return new Run(episodes, state);
  }

  /** Returns a state of a set, which the host alone can bring about with few changes. */
  State moveInto(int set, State from) {
    return encoding.nearest(bdds.and(bdds.and(only(from), set), encoding.envelope), from);
  }

  int only(State context) {
    return encoding.agreeing(program.variables.ofApp, context);
  }

  private List<Stage> stagesTo(int targets) {
    while (!bdds.intersect(layers.get(layers.size() - 1).reached, targets)) {
      if (!addLayer()) {
        if (sweeps.isEmpty()) {
          sweeps.add(layers.get(0));
          reachability.saturate(
              (handler, reached) -> sweeps.add(new Stage(bdds.keep(reached), List.of(handler))));
        }
        return sweeps;
      }
    }
    return layers;
  }

  private boolean addLayer() {
    int last = layers.get(layers.size() - 1).reached;
    int next = last;
    for (Activation handler : reachability.writers) {
      if (stepsLeft < 0) {
        return false;
      }
      long before = bdds.steps();
      next = bdds.or(next, reachability.after(last, handler));
      stepsLeft -= bdds.steps() - before;
    }
    return next != last && layers.add(new Stage(bdds.keep(next), reachability.writers));
  }

  /**
   * Returns the first stage, before some other, that has a state of a set. The one just before that
   * other has.
   */
  private int firstMeeting(List<Stage> stages, int set, int end) {
    int low = 0;
    for (int high = end - 1; low < high; ) {
      int middle = (low + high) >>> 1;
      if (bdds.intersect(stages.get(middle).reached, set)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
