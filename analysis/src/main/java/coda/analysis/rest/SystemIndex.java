package coda.analysis.rest;

import static java.util.Objects.requireNonNull;

import coda.analysis.logic.Formula;
import coda.analysis.program.Activation;
import coda.analysis.program.FiniteDomainVariable;
import coda.analysis.program.Monitor;
import coda.analysis.rest.ReactiveSystem.App;
import coda.analysis.rest.ReactiveSystem.EventQueue;
import coda.analysis.rest.ReactiveSystem.Output;
import coda.analysis.rest.ReactiveSystem.Reaction;
import coda.analysis.slice.Dependences;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Says what each procedure and variable of a system is for, so that a slice costs only as much as
 * it is large.
 */
final class SystemIndex {
  /** A part of an app, or of the host if there is no app. */
  record Owned<T>(Optional<App> app, T part) {}

  final ReactiveSystem system;
  final Dependences dependences;
  final Map<Activation, App> owners = new HashMap<>();
  final Map<Activation, Reaction> reactions = new HashMap<>();
  final Map<Activation, EventQueue> queues = new HashMap<>();
  final Map<Integer, Owned<Monitor>> monitors = new HashMap<>();
  final Map<Integer, Owned<NavigableMap<Duration, Formula>>> watches = new HashMap<>();
  final Map<Integer, Output> outputs = new HashMap<>();

  /** The outputs that set each flag of a view. */
  final Map<Integer, List<Output>> outputsRead = new HashMap<>();

  private final Map<App, Integer> positions = new HashMap<>();
  private final Map<Formula, Boolean> steady = new HashMap<>();

  SystemIndex(ReactiveSystem system) {
    this.system = system;
    this.dependences = new Dependences(system.code());
    system.apps().forEach(this::index);
    index(
        Optional.empty(),
        system.monitors(),
        system.monitors().stream().flatMap(each -> each.watchedFor().stream()).toList());
    for (Output output : system.outputs()) {
      outputs.put(output.variable().variable, output);
      output
          .readers()
          .forEach(
              flag ->
                  outputsRead.computeIfAbsent(flag.variable, key -> new ArrayList<>()).add(output));
    }
  }

  private void index(App app) {
    positions.put(app, positions.size());
    app.reactions().forEach(reaction -> reactions.put(reaction.activation(), reaction));
    app.events()
        .forEach(
            queue ->
                queue.handlers().forEach(cases -> cases.forEach(each -> queues.put(each, queue))));
    app.activations().forEach(each -> owners.put(each, app));
    index(Optional.of(app), app.monitors(), app.watchedFor());
  }

  private void index(
      Optional<App> app, List<Monitor> own, List<NavigableMap<Duration, Formula>> watchedFor) {
    own.forEach(
        monitor ->
            monitor.memory().forEach(bit -> monitors.put(bit.variable, new Owned<>(app, monitor))));
    watchedFor.forEach(
        times -> times.values().forEach(bit -> watches.put(bit.variable, new Owned<>(app, times))));
  }

  int positionOf(App app) {
    return requireNonNull(positions.get(app));
  }

  /** Tells whether a variable is one that the host may set as it likes. */
  boolean isFree(int variable) {
    return system.code().variables.ofHost.get(variable)
        && !outputs.containsKey(variable)
        && !monitors.containsKey(variable)
        && !watches.containsKey(variable);
  }

  /** Returns the variables that are followed only together with one. */
  IntStream groupOf(int variable) {
    Owned<Monitor> monitor = monitors.get(variable);
    Owned<NavigableMap<Duration, Formula>> watch = watches.get(variable);
    if (monitor != null || watch != null) {
      return (monitor != null ? monitor.part.memory() : requireNonNull(watch).part.values())
          .stream().mapToInt(bit -> bit.variable);
    }
    FiniteDomainVariable ofHost = dependences.hostVariableOf(variable);
    return ofHost == null ? IntStream.of(variable) : ofHost.variables.stream();
  }

  /**
   * Tells whether a formula stands still while apps settle. The memory of an atom that stands still
   * counts, since updating it at a rest changes no literal.
   */
  boolean isSteady(Formula formula) {
    Boolean known = steady.get(formula);
    if (known == null) {
      known = Formula.support(List.of(formula)).stream().allMatch(this::isSteady);
      steady.put(formula, known);
    }
    return known;
  }

  private boolean isSteady(int variable) {
    Owned<Monitor> monitor = monitors.get(variable);
    return monitor == null
        ? isFree(variable) || watches.containsKey(variable)
        : isSteady(monitor.part.atom().may()) && isSteady(monitor.part.atom().sure());
  }
}
