package coda.analysis.counterexample;

import static java.util.Objects.requireNonNull;

import coda.analysis.Failure;
import coda.analysis.ground.AbstractFact;
import coda.analysis.logic.Formula;
import coda.analysis.logic.State;
import coda.analysis.model.Model;
import coda.analysis.program.FactUpdate;
import coda.analysis.program.FiniteDomainVariable;
import coda.analysis.program.StateVariables;
import coda.analysis.rest.Move;
import coda.analysis.rest.ReactiveSystem;
import coda.analysis.rest.ReactiveSystem.App;
import coda.analysis.rest.Run;
import coda.support.Prose;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Tells a run of the scheduler step by step. */
final class RunTrace {
  final List<String> lines = new ArrayList<>();
  private final ReactiveSystem system;
  private final Map<App, Model> models;
  private final Model model;
  private final ExampleValues examples;
  private final HostTimeline host;
  private final StepWords words;
  private final Set<App> started = new HashSet<>();
  private final TimelineRecorder facts = new TimelineRecorder();
  private Map<App, Set<AbstractFact>> published = Map.of();
  private State state;

  RunTrace(ReactiveSystem system, Map<App, Model> models, ExampleValues examples, Run run) {
    this.system = system;
    this.models = models;
    this.model = models.values().iterator().next();
    this.examples = examples;
    this.words = new StepWords(examples);
    this.host = new HostTimeline(model, examples);
    this.state = model.program().variables.now();
    system.apps().stream()
        .filter(app -> app.phase() != ReactiveSystem.Phase.NEW)
        .forEach(started::add);
    run.broken().ifPresent(this::includeFactsOf);
    run.steps().subList(0, run.cycleStart()).forEach(this::step);
    int cycleStart = lines.size() + 1;
    run.steps().subList(run.cycleStart(), run.steps().size()).forEach(this::step);
    lines.add(
        run.broken()
            .map(this::rest)
            .orElse(
                cycleStart == lines.size()
                    ? "step " + cycleStart + " repeats for ever"
                    : "steps " + cycleStart + " to " + lines.size() + " repeat for ever"));
  }

  Failure.Timeline timeline() {
    return facts.finish(lines.size());
  }

  /** The outputs are left out, as they are recorded with the apps that publish them. */
  private void includeFactsOf(ReactiveSystem.Property property) {
    BitSet variables = Formula.support(property.conjuncts());
    system.outputs().forEach(output -> variables.clear(output.variable().variable));
    models.values().forEach(app -> facts.include(app, variables));
  }

  /** Returns a state with only the changes that the host makes by itself. */
  static State ofHost(ReactiveSystem system, State state) {
    StateVariables variables = system.code().variables;
    BitSet others = (BitSet) variables.ofMemory.clone();
    system.outputs().forEach(output -> others.set(output.variable().variable));
    return state.with(others, variables.now());
  }

  private String rest(ReactiveSystem.Property property) {
    return switch (property.kind()) {
      case NEVER -> "the app is at rest";
      case OUTPUT -> "the app is at rest, and publishes";
      case POLICY -> "the host is at rest";
    };
  }

  private void step(Run.Step step) {
    Move move = step.move();
    String app = system.isTogether() ? move.app().map(App::name).orElse("") : "the app";
    switch (move.kind()) {
      case CHANGE -> change(step.after());
      case RESTART -> {
        boolean changes =
            !RunTrace.ofHost(system, state)
                .with(model.program().variables.ofApp, step.after())
                .equals(RunTrace.ofHost(system, step.after()));
        lines.add(changes ? "the host stops" : "the host restarts");
        change(step.after());
        lines.addAll(changes ? List.of("the host restarts") : List.of());
      }
      case DEPLOY -> lines.addAll(system.isTogether() ? List.of(app + " is deployed") : List.of());
      case STOP -> lines.add(app + " is stopped");
      case START -> {
        boolean again = !started.add(move.app().orElseThrow());
        if (again || !system.isTogether() || !step.updates().isEmpty()) {
          lines.add(app + (again ? " starts again" : " starts"));
        }
      }
      case PUBLISH ->
          publish(
              app,
              published.getOrDefault(move.app().orElseThrow(), Set.of()),
              step.published().getOrDefault(move.app().orElseThrow(), Set.of()));
      case PASS -> {}
      default ->
          lines.add(
              words.handlerRuns(move.code().orElseThrow())
                  + (takesOwnEvent(move) ? ", as " + app + " has emitted that event" : ""));
    }
    if (move.kind() == Move.Kind.STOP) {
      started.remove(move.app().orElseThrow());
    }
    for (FactUpdate update : step.updates()) {
      Model owner = requireNonNull(models.get(move.app().orElseThrow()));
      facts.update(lines.size(), owner, update, words.example(update, owner.input()));
      lines.add(words.update(update, move.code().orElseThrow(), owner.input()));
    }
    recordRest(step);
    published = step.published();
    state = step.after();
  }

  private void change(State next) {
    BitSet changed = state.differences(next);
    changed.and(model.program().variables.ofMemory);
    for (FiniteDomainVariable variable : model.program().host.hostVariables()) {
      if (variable.variables.intersects(changed) && !lines.isEmpty()) {
        lines.add(
            FiniteDomainVariable.describeTime(
                AbstractFact.of(examples.of(variable.memory().orElseThrow())),
                variable.valueIn(next) == 1));
        recordMemory(variable, next);
      }
    }
    for (HostTimeline.Change change : host.moveTo(ofHost(system, next))) {
      facts.change(lines.size(), change);
      lines.add(change.describe());
    }
  }

  private void recordMemory(FiniteDomainVariable variable, State next) {
    facts.setOnHost(
        lines.size() - 1,
        examples.of(variable.memory().orElseThrow()),
        variable.valueIn(next) == 1);
  }

  /** Records what a step does besides what its lines say: to the memory of time, and to outputs. */
  private void recordRest(Run.Step step) {
    model.program().host.changedBetween(state, step.after()).stream()
        .filter(variable -> variable.memory().isPresent())
        .forEach(variable -> recordMemory(variable, step.after()));
    for (App app : system.apps()) {
      Set<AbstractFact> before = published.getOrDefault(app, Set.of());
      Set<AbstractFact> after = step.published().getOrDefault(app, Set.of());
      // What an app has that it has not published in this run, it had from the first.
      int since =
          step.move().kind() == Move.Kind.PUBLISH ? lines.size() - 1 : TimelineRecorder.AT_FIRST;
      before.stream()
          .filter(fact -> !after.contains(fact))
          .forEach(fact -> facts.set(lines.size() - 1, app, examples.of(fact), false));
      after.stream()
          .filter(fact -> !before.contains(fact))
          .forEach(fact -> facts.set(since, app, examples.of(fact), true));
    }
  }

  private void publish(String app, Set<AbstractFact> before, Set<AbstractFact> after) {
    List<String> parts = new ArrayList<>();
    addPart("withdraws ", before.stream().filter(fact -> !after.contains(fact)), parts);
    addPart("publishes ", after.stream().filter(fact -> !before.contains(fact)), parts);
    lines.add(
        app + " " + (parts.isEmpty() ? "publishes other values" : String.join(", and ", parts)));
  }

  private void addPart(String verb, Stream<AbstractFact> facts, List<String> parts) {
    List<String> names = facts.map(fact -> examples.of(fact).toString()).toList();
    if (!names.isEmpty()) {
      parts.add(verb + Prose.abridged(names, 3, "and"));
    }
  }

  /** Tells whether a step takes an event that its app has sent itself. */
  static boolean takesOwnEvent(Move move) {
    return (move.kind() == Move.Kind.REACT || move.kind() == Move.Kind.REPEAT)
        && move.app().orElseThrow().events().stream()
            .flatMap(queue -> queue.handlers().stream())
            .anyMatch(cases -> cases.contains(move.code().orElseThrow()));
  }
}
