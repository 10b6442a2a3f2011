package coda.analysis.rest;

import static java.util.Objects.requireNonNull;

import coda.analysis.logic.Formula;
import coda.analysis.program.Activation;
import coda.analysis.program.Assignment;
import coda.analysis.program.Edge;
import coda.analysis.program.Location;
import coda.analysis.program.Procedure;
import coda.analysis.rest.ReactiveSystem.App;
import coda.analysis.rest.ReactiveSystem.EventQueue;
import coda.analysis.rest.ReactiveSystem.Output;
import coda.analysis.rest.ReactiveSystem.Reaction;
import coda.analysis.rest.ReactiveSystem.View;
import coda.support.GraphAlgorithms;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Finds the handlers that might keep each other running, without looking at any state. It is the
 * triggering graph of "Behavior of Database Production Rules: Termination, Confluence, and
 * Observable Determinism".
 *
 * <p>A handler runs for ever only if something that its trigger reads changes for ever. A variable
 * does that only if one such handler sets it and another clears it, in one state of the host. What
 * cannot is pruned, until only cycles are left.
 */
final class TriggeringGraph {
  /** With more pairs of writers than this, a variable is taken to flip. */
  private static final int MAX_PAIRS = 64;

  /**
   * Handlers and outputs that depend on one another.
   *
   * @param variables those through which they do
   */
  record Cycle(Set<Activation> handlers, boolean hasOutputs, List<Formula> variables) {}

  /** The variables that some code may set, and those that it may clear. */
  private record Writes(BitSet ones, BitSet zeros) {}

  private final SystemIndex index;
  private final Map<Procedure, Writes> writes = new HashMap<>();
  private final Map<Integer, List<Activation>> writers = new HashMap<>();
  private final Map<Activation, List<Formula>> reads = new LinkedHashMap<>();

  /**
   * The flags that say that a view is stale or an event waits. Setting one is enough to trigger a
   * handler.
   */
  private final Set<Formula> signals = new HashSet<>();

  private TriggeringGraph(SystemIndex index) {
    this.index = index;
    index.system.code().calls.recursions().forEach(this::noteWrites);
    for (App app : index.system.apps()) {
      app.reactions()
          .forEach(reaction -> reads.put(reaction.activation(), inputsOf(reaction.trigger())));
      for (EventQueue queue : app.events()) {
        signals.add(queue.queued());
        queue
            .handlers()
            .forEach(cases -> cases.forEach(each -> reads.put(each, List.of(queue.queued()))));
      }
    }
    index
        .system
        .outputs()
        .forEach(output -> output.sources().forEach(source -> inputsOf(source.view())));
    for (Activation handler : reads.keySet()) {
      handler.procedure().assigned.stream()
          .forEach(
              variable -> writers.computeIfAbsent(variable, key -> new ArrayList<>()).add(handler));
    }
  }

  /** Returns the cycles, each after those that can trigger it. */
  static List<Cycle> cyclesOf(SystemIndex index) {
    TriggeringGraph graph = new TriggeringGraph(index);
    Set<Object> live = new LinkedHashSet<>(graph.reads.keySet());
    live.addAll(index.system.outputs().stream().map(Output::variable).toList());
    List<List<Object>> components = graph.cyclic(live, node -> true);
    for (int size = -1; size != live.size(); ) {
      size = live.size();
      // Only what a cycle can trigger goes on for ever.
      Set<Object> driven = graph.drivenBy(components, live);
      live.retainAll(driven);
      components =
          graph.cyclic(
              live, node -> !(node instanceof Formula formula) || graph.canFlip(formula, live));
    }
    return components.stream().map(graph::cycleOf).toList();
  }

  private List<Formula> inputsOf(View view) {
    signals.add(view.stale());
    return List.of(view.truth().sure(), view.truth().may(), view.stale());
  }

  private void noteWrites(List<Procedure> recursion) {
    Writes all = new Writes(new BitSet(0), new BitSet(0));
    recursion.forEach(procedure -> writes.put(procedure, all));
    for (Procedure procedure : recursion) {
      for (Location location : procedure.locations) {
        for (Edge edge : location.edges) {
          if (edge instanceof Edge.Update update) {
            Assignment assignment = update.assignment();
            assignment.variables.stream()
                .forEach(
                    variable ->
                        (assignment.ones.get(variable) ? all.ones : all.zeros).set(variable));
          } else if (edge instanceof Edge.Call call) {
            all.ones.or(writesOf(call.callee()).ones);
            all.zeros.or(writesOf(call.callee()).zeros);
          }
        }
      }
    }
  }

  private Writes writesOf(Procedure procedure) {
    return requireNonNull(writes.get(procedure));
  }

  /**
   * Returns what can make a handler run, or a formula change. A view that is always stale can
   * trigger itself.
   */
  private List<Object> causesOf(Object node) {
    List<Object> causes = new ArrayList<>();
    if (node instanceof Formula formula) {
      causes.addAll(formula.parts);
      causes.addAll(writers.getOrDefault(formula.variable, List.of()));
      index
          .outputsRead
          .getOrDefault(formula.variable, List.of())
          .forEach(output -> causes.add(output.variable()));
      Optional.ofNullable(index.outputs.get(formula.variable))
          .ifPresent(
              output -> output.sources().forEach(source -> causes.addAll(inputsOf(source.view()))));
    } else {
      causes.addAll(requireNonNull(reads.get(node)));
      Reaction reaction = index.reactions.get(node);
      if (reaction != null && reaction.trigger().stale() == Formula.TRUE) {
        causes.add(node);
      }
    }
    return causes;
  }

  private List<Object> liveCausesOf(Object node, Set<Object> live, Predicate<Object> passes) {
    List<Object> causes = passes.test(node) ? causesOf(node) : new ArrayList<>();
    causes.removeIf(cause -> cause instanceof Activation && !live.contains(cause));
    return causes;
  }

  /** Returns the strongly connected components that have a cycle through a handler or an output. */
  private List<List<Object>> cyclic(Set<Object> live, Predicate<Object> passes) {
    return GraphAlgorithms.<Object>components(live, node -> liveCausesOf(node, live, passes))
        .stream()
        .filter(
            component ->
                component.size() > 1 || causesOf(component.get(0)).contains(component.get(0)))
        .filter(component -> component.stream().anyMatch(live::contains))
        .toList();
  }

  private Set<Object> drivenBy(List<List<Object>> cycles, Set<Object> live) {
    Set<Object> driven = new HashSet<>();
    cycles.forEach(driven::addAll);
    for (List<Object> component :
        GraphAlgorithms.<Object>components(live, node -> liveCausesOf(node, live, any -> true))) {
      if (component.stream().flatMap(node -> causesOf(node).stream()).anyMatch(driven::contains)) {
        driven.addAll(component);
      }
    }
    return driven;
  }

  private boolean canFlip(Formula formula, Set<Object> live) {
    if (formula.variable < 0
        || signals.contains(formula)
        || index.outputs.containsKey(formula.variable)) {
      return true;
    }
    List<Activation> all =
        writers.getOrDefault(formula.variable, List.of()).stream().filter(live::contains).toList();
    List<Activation> setters =
        all.stream().filter(each -> writesOf(each.procedure()).ones.get(formula.variable)).toList();
    List<Activation> clearers =
        all.stream()
            .filter(each -> writesOf(each.procedure()).zeros.get(formula.variable))
            .toList();
    return (long) setters.size() * clearers.size() > MAX_PAIRS
        || setters.stream()
            .anyMatch(
                setter ->
                    clearers.stream().anyMatch(clearer -> !excludeEachOther(setter, clearer)));
  }

  /**
   * Tells whether one handler needs a variable of the host to be true, and the other needs it
   * false.
   */
  private boolean excludeEachOther(Activation one, Activation other) {
    Set<Formula> needs = conjunctsOf(one);
    needs.addAll(conjunctsOf(other));
    return needs.stream()
        .filter(need -> need.kind == Formula.Kind.NOT)
        .map(need -> need.parts.iterator().next())
        .anyMatch(negated -> needs.contains(negated) && index.isSteady(negated));
  }

  private Set<Formula> conjunctsOf(Activation handler) {
    Reaction reaction = index.reactions.get(handler);
    return new HashSet<>(
        reaction == null
            ? List.of()
            : reaction.trigger().truth().may().flattened(Formula.Kind.AND));
  }

  private Cycle cycleOf(List<Object> component) {
    Set<Activation> handlers = new LinkedHashSet<>();
    List<Formula> variables = new ArrayList<>();
    for (Object node : component) {
      if (node instanceof Activation handler) {
        handlers.add(handler);
      } else if (node instanceof Formula formula && formula.variable >= 0) {
        variables.add(formula);
      }
    }
    return new Cycle(
        handlers,
        variables.stream().anyMatch(each -> index.outputs.containsKey(each.variable)),
        variables);
  }
}
