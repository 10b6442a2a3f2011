package coda.analysis.bdd;

import coda.analysis.logic.Formula;
import coda.analysis.logic.State;
import coda.analysis.model.Activation;
import coda.analysis.model.BooleanProgram;
import coda.analysis.model.Findings;
import coda.analysis.model.Location;
import coda.analysis.model.Procedure;
import coda.context.DiagnosticException;
import coda.context.Span;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;

/** Explores a model a whole set of contexts at a time. */
public final class BddChecker {
  public final StateEncoding space;
  private final BooleanProgram model;
  private final BddManager diagrams;
  private final SummarySolver flow;

  /** The states of now, with the host in any. */
  private final int initial;

  /**
   * Summarises the model's procedures. This and each method may throw {@link DiagnosticException}
   * at a limit.
   */
  public BddChecker(BooleanProgram model) {
    this.model = model;
    this.space = new StateEncoding(model);
    this.diagrams = space.diagrams;
    this.flow = new SummarySolver(space);
    this.initial = diagrams.keep(space.agreeing(model.variables.ofApp, model.variables.now()));
  }

  /**
   * Adds a counterexample for each place that can fail. Those that need no handler come first, in
   * case a limit stops the rest.
   */
  public void explore(Findings findings) {
    HandlerReachability rest = new HandlerReachability(space, flow, space.envelope, true);
    WitnessSearch runs = new WitnessSearch(space, flow, rest);
    WitnessSearch.Run none = new WitnessSearch.Run(List.of(), model.variables.now());
    check(initial, Stream.ofNullable(model.start).toList(), findings, runs, targets -> none);
    check(rest.saturate((handler, reached) -> {}), model.handlers, findings, runs, runs::to);
  }

  /** Checks the invariants in some contexts, and some activations from them. */
  private void check(
      int contexts,
      List<Activation> activations,
      Findings findings,
      WitnessSearch runs,
      IntFunction<WitnessSearch.Run> runTo) {
    int states = diagrams.keep(diagrams.and(contexts, space.envelope));
    model.invariants.forEach(
        (invariant, broken) -> {
          if (findings.wants(invariant.span()) && diagrams.meet(states, space.valueOf(broken))) {
            int targets = diagrams.keep(diagrams.and(states, space.valueOf(broken)));
            WitnessSearch.Run run = runTo.apply(targets);
            findings.counterexamples.put(
                invariant.span(),
                new Findings.Broken(run.episodes(), invariant, runs.moveInto(targets, run.end())));
          }
        });
    Set<Span> failing = new LinkedHashSet<>();
    descend(
        activations,
        states,
        (location, set) -> {
          findings.reached(location, formula -> diagrams.meet(set, space.valueOf(formula)));
          if (diagrams.meet(set, space.valueOf(location.fails))) {
            failing.add(location.place());
          }
        });
    for (Span place : failing) {
      if (findings.wants(place)) {
        findings.counterexamples.put(place, trace(place, states, activations, runs, runTo));
      }
    }
  }

  private void descend(
      List<Activation> activations, int states, ObjIntConsumer<Location> observer) {
    space.doing("checking each dispatch");
    BddMap<Location> entries = new BddMap<>(diagrams);
    activations.forEach(activation -> entries.add(activation.procedure().entry, states));
    flow.forward(entries, true, observer);
  }

  private Findings.Stuck trace(
      Span place,
      int states,
      List<Activation> activations,
      WitnessSearch runs,
      IntFunction<WitnessSearch.Run> runTo) {
    BddMap<Procedure> doomed = flow.leadingTo(place);
    int targets =
        diagrams.keep(
            diagrams.and(
                states,
                diagrams.combine(
                    false,
                    activations.stream()
                        .mapToInt(activation -> doomed.get(activation.procedure()))
                        .toArray())));
    WitnessSearch.Run run = runTo.apply(targets);
    State entry = runs.moveInto(targets, run.end());
    Activation last =
        activations.stream()
            .filter(activation -> diagrams.meet(exactly(entry), doomed.get(activation.procedure())))
            .findFirst()
            .orElseThrow();
    doomed.clear();

    Map<Location, State> ends = new LinkedHashMap<>();
    descend(
        List.of(last),
        exactly(entry),
        (location, set) -> {
          int stuck = diagrams.and(set, space.valueOf(location.fails));
          if (stuck != BddManager.FALSE && location.place().equals(place)) {
            ends.putIfAbsent(location, space.nearest(stuck, entry));
          }
        });
    Map.Entry<Location, State> end =
        Collections.min(
            ends.entrySet(),
            Comparator.comparingInt(each -> each.getValue().differences(entry).cardinality()));
    List<Findings.Episode> episodes = new ArrayList<>(run.episodes());
    episodes.add(new Findings.Episode(last, entry, end.getValue()));
    return new Findings.Stuck(episodes, end.getKey());
  }

  private int exactly(State state) {
    return diagrams.and(
        space.agreeing(model.variables.ofApp, state),
        space.agreeing(model.variables.ofHost, state));
  }

  /**
   * Returns, kept, the states of the host in which something can go wrong.
   *
   * @param allowed the states that the host may be in, kept
   * @param hostMoves whether it goes from any of them to any other, or stays in one for good
   */
  public int unsafeHosts(int allowed, boolean hostMoves) {
    BddMap<BooleanProgram> unsafe = new BddMap<>(diagrams);
    int atRest =
        new HandlerReachability(space, flow, allowed, hostMoves).saturate((handler, reached) -> {});
    ObjIntConsumer<Formula> note =
        (wrong, set) ->
            unsafe.add(
                model, space.free(diagrams.and(set, space.valueOf(wrong)), model.variables.ofApp));
    descend(
        Stream.ofNullable(model.start).toList(),
        diagrams.and(initial, allowed),
        (location, set) -> note.accept(location.fails, set));
    descend(
        model.handlers,
        diagrams.and(atRest, allowed),
        (location, set) -> note.accept(location.fails, set));
    model
        .invariants
        .values()
        .forEach(
            broken -> note.accept(broken, diagrams.and(diagrams.or(initial, atRest), allowed)));
    return unsafe.get(model);
  }
}
