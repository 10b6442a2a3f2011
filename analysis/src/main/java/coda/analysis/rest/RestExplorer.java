package coda.analysis.rest;

import static java.util.Objects.requireNonNull;

import coda.analysis.explicit.TabulationSolver;
import coda.analysis.logic.Formula;
import coda.analysis.logic.OverBudgetException;
import coda.analysis.logic.State;
import coda.analysis.program.Activation;
import coda.analysis.program.BooleanProgram;
import coda.analysis.rest.ReactiveSystem.Property;
import coda.support.GraphAlgorithms;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Lists the rests of a system one by one, by running the steps of its scheduler. A run ends where
 * it breaks a promise.
 */
public final class RestExplorer {
  /** A state of the scheduler in which no app has anything to do. */
  public record Rest(State state) {}

  /**
   * One step from outside, and all that can come of it.
   *
   * @param changed the state of the system before any app has reacted
   * @param failures in words, such as {@code fail at a.coda:3:5}
   */
  public record Transition(Move move, State changed, Set<Rest> rests, Set<String> failures) {}

  private record Outcome(Set<Rest> rests, Set<String> failures) {}

  private final SchedulerEncoder scheduler;
  private final BooleanProgram program;
  private final long maxVisits;
  private final List<Activation> stimuli = new ArrayList<>();
  private final List<Activation> reactions = new ArrayList<>();

  /** Where each promise is broken, and the words for that. */
  private final Map<Formula, String> breaches = new LinkedHashMap<>();

  private final Map<State, Outcome> settled = new HashMap<>();
  private long visits;

  /**
   * Follows all the apps' facts, all that they test, and some further conditions. Any method throws
   * {@link OverBudgetException} once there have been more than some visits.
   */
  public RestExplorer(ReactiveSystem system, List<Formula> shown, long maxVisits) {
    SystemIndex index = new SystemIndex(system);
    Focus everything = new Focus(index);
    system.code().variables.ofApp.stream().forEach(everything.variables::add);
    Formula.support(shown).stream().flatMap(index::groupOf).forEach(everything.variables::add);
    SystemSlice slice = sliceOf(index, everything);
    while (!slice.omitted().isEmpty()) {
      slice = sliceOf(index, everything.open(slice.omitted()));
    }
    this.scheduler = new SchedulerEncoder(slice);
    Iterator<Formula> conditions = slice.conditions.iterator();
    for (Property property : system.properties()) {
      List<Formula> parts = new ArrayList<>(List.of(scheduler.whereDue(property)));
      property.conjuncts().forEach(conjunct -> parts.add(conditions.next()));
      breaches.put(
          slice.formulas.and(parts),
          property.kind() == Property.Kind.OUTPUT
              ? "publish " + property.goal() + ", which is no output"
              : "break the never at " + property.goal().span());
    }
    this.program = scheduler.program(Optional.empty());
    this.maxVisits = maxVisits;
    program.handlers.forEach(
        step -> (moveOf(step).kind().isStimulus() ? stimuli : reactions).add(step));
  }

  private static SystemSlice sliceOf(SystemIndex index, Focus focus) {
    SystemSlice slice =
        new SystemSlice(
            index,
            focus,
            index.system.properties().stream().flatMap(each -> each.conjuncts().stream()).toList(),
            index.system.apps().stream().flatMap(app -> app.activations().stream()).toList());
    index.system.apps().forEach(slice::partOf);
    return slice;
  }

  /** Returns the ways in which the apps can start, one for each state of the host. */
  public List<Transition> starts() {
    return transitions(requireNonNull(program.start), program.variables.now()).toList();
  }

  public List<Transition> from(Rest rest) {
    return stimuli.stream().flatMap(stimulus -> transitions(stimulus, rest.state)).toList();
  }

  /** Returns the facts of a rest, as a state of the system. */
  public State factsOf(Rest rest) {
    return scheduler.slice.embed(rest.state);
  }

  private Stream<Transition> transitions(Activation stimulus, State from) {
    Set<String> atOnce = new LinkedHashSet<>();
    Stream<Transition> ended =
        endsOf(stimulus, from, atOnce).stream()
            .map(
                changed -> {
                  Outcome outcome = settled.computeIfAbsent(changed, this::settle);
                  return new Transition(
                      moveOf(stimulus),
                      scheduler.slice.embed(changed),
                      outcome.rests,
                      outcome.failures);
                });
    return atOnce.isEmpty()
        ? ended
        : Stream.concat(
            ended,
            Stream.of(
                new Transition(moveOf(stimulus), scheduler.slice.embed(from), Set.of(), atOnce)));
  }

  private Outcome settle(State start) {
    Outcome outcome = new Outcome(new LinkedHashSet<>(), new LinkedHashSet<>());
    for (State state :
        GraphAlgorithms.reachable(
            List.of(start), (State from) -> successors(from, outcome.failures))) {
      if (program.holds(scheduler.hostIsAtRest, state)) {
        outcome.rests.add(new Rest(state));
      }
    }
    if (outcome.rests.isEmpty() && outcome.failures.isEmpty()) {
      outcome.failures.add("never come to rest");
    }
    return outcome;
  }

  private List<State> successors(State from, Set<String> failures) {
    List<String> broken =
        breaches.entrySet().stream()
            .filter(breach -> program.holds(breach.getKey(), from))
            .map(Map.Entry::getValue)
            .toList();
    failures.addAll(broken);
    return broken.isEmpty()
        ? reactions.stream().flatMap(step -> endsOf(step, from, failures).stream()).toList()
        : List.of();
  }

  private Set<State> endsOf(Activation step, State from, Set<String> failures) {
    Set<State> ends = new LinkedHashSet<>();
    TabulationSolver.explore(
        program,
        step,
        from,
        visit -> {
          program.budget.count(++visits, maxVisits, "step");
          if (visit.isLast()) {
            ends.add(visit.state);
          } else if (program.holds(visit.location.fails, visit.state)) {
            failures.add("fail at " + visit.location.place());
          }
        });
    return ends;
  }

  private Move moveOf(Activation step) {
    return requireNonNull(scheduler.moves.get(step));
  }
}
