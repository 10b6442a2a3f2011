package coda.analysis.symbolic;

import coda.analysis.logic.Formula;
import coda.analysis.logic.State;
import coda.analysis.model.Activation;
import coda.analysis.model.Findings;
import coda.analysis.model.Location;
import coda.analysis.model.Model;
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
public final class Symbolic {
  public final Space space;
  private final Model model;
  private final Diagrams diagrams;
  private final Flow flow;

  /** The states of now, with the host in any. */
  private final int initial;

  /**
   * Summarises the model's procedures. This and each method may throw {@link DiagnosticException}
   * at a limit.
   */
  public Symbolic(Model model) {
    this.model = model;
    this.space = new Space(model);
    this.diagrams = space.diagrams;
    this.flow = new Flow(space);
    this.initial = diagrams.keep(space.agreeing(model.variables.ofApp, model.variables.now()));
  }

  /**
   * Adds a counterexample for each place that can fail. Those that need no handler come first, in
   * case a limit stops the rest.
   */
  public void explore(Findings findings) {
    Rest rest = new Rest(space, flow, space.envelope, true);
    Runs runs = new Runs(space, flow, rest);
    Runs.Run none = new Runs.Run(List.of(), model.variables.now());
    check(initial, Stream.ofNullable(model.start).toList(), findings, runs, targets -> none);
    check(rest.saturate((handler, reached) -> {}), model.handlers, findings, runs, runs::to);
  }

  /** Checks the invariants in some contexts, and some activations from them. */
  private void check(
      int contexts,
      List<Activation> activations,
      Findings findings,
      Runs runs,
      IntFunction<Runs.Run> runTo) {
    int states = diagrams.keep(diagrams.and(contexts, space.envelope));
    model.invariants.forEach(
        (invariant, broken) -> {
          if (findings.wants(invariant.span()) && diagrams.meet(states, space.valueOf(broken))) {
            int targets = diagrams.keep(diagrams.and(states, space.valueOf(broken)));
            Runs.Run run = runTo.apply(targets);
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
    Kept<Location> entries = new Kept<>(diagrams);
    activations.forEach(activation -> entries.add(activation.procedure().entry, states));
    flow.forward(entries, true, observer);
  }

  private Findings.Stuck trace(
      Span place,
      int states,
      List<Activation> activations,
      Runs runs,
      IntFunction<Runs.Run> runTo) {
    Kept<Procedure> doomed = flow.leadingTo(place);
    int targets =
        diagrams.keep(
            diagrams.and(
                states,
                diagrams.combine(
                    false,
                    activations.stream()
                        .mapToInt(activation -> doomed.get(activation.procedure()))
                        .toArray())));
    Runs.Run run = runTo.apply(targets);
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
          if (stuck != Diagrams.FALSE && location.place().equals(place)) {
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
    Kept<Model> unsafe = new Kept<>(diagrams);
    int atRest = new Rest(space, flow, allowed, hostMoves).saturate((handler, reached) -> {});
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
