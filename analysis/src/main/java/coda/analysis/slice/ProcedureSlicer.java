package coda.analysis.slice;

import static java.util.Objects.requireNonNull;

import coda.analysis.logic.Formula;
import coda.analysis.program.Activation;
import coda.analysis.program.Assignment;
import coda.analysis.program.Edge;
import coda.analysis.program.Location;
import coda.analysis.program.Procedure;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A backward static slice of a program's procedures. It keeps some locations, the assignments of
 * some variables, and the branches and calls that lead to those.
 */
public final class ProcedureSlicer {
  /** The original of each dispatch that is kept with its check. */
  final Map<Location, Location> originalDispatches = new HashMap<>();

  int edges;

  private final Dependences whole;
  private final Map<Integer, Formula> copiedVariables;
  private final Projection projection;
  private final Set<Location> checked;
  private final Map<Procedure, Set<Location>> kept = new LinkedHashMap<>();
  private final Map<Procedure, Procedure> copiedProcedures = new HashMap<>();

  /**
   * Makes the copies.
   *
   * @param copiedVariables by the number of the original
   * @param wanted the locations that are kept in any case
   * @param checked the dispatches that can still fail in the slice
   */
  public ProcedureSlicer(
      Dependences whole,
      Map<Integer, Formula> copiedVariables,
      Projection projection,
      List<Location> wanted,
      List<Location> checked) {
    this.whole = whole;
    this.copiedVariables = copiedVariables;
    this.projection = projection;
    this.checked = new HashSet<>(checked);
    keepLocations(Stream.concat(wanted.stream(), checked.stream()).toList());
    kept.keySet()
        .forEach(procedure -> copiedProcedures.put(procedure, new Procedure(procedure.function)));
    kept.forEach(this::copyProcedure);
  }

  /** Returns the activations of which something is kept, in the program's order. */
  public List<Activation> activations() {
    return whole.activationsAmong(kept.keySet());
  }

  /** The start is always kept, since a run must begin with it. */
  private void keepLocations(List<Location> wanted) {
    Deque<Location> pending = new ArrayDeque<>(wanted);
    copiedVariables.keySet().forEach(variable -> pending.addAll(whole.writersOf(variable)));
    Optional.ofNullable(whole.program.start)
        .ifPresent(start -> pending.add(start.procedure().entry));
    while (!pending.isEmpty()) {
      Location location = pending.remove();
      Procedure procedure = location.procedure;
      if (kept.putIfAbsent(procedure, new LinkedHashSet<>()) == null) {
        pending.addAll(List.of(procedure.entry, procedure.exit));
        pending.addAll(whole.controlOf(procedure).assumptions);
        pending.addAll(whole.callersOf(procedure));
      }
      if (requireNonNull(kept.get(procedure)).add(location)) {
        pending.addAll(whole.controlOf(procedure).controllersOf(location));
      }
    }
  }

  public Procedure copyOf(Procedure procedure) {
    return requireNonNull(copiedProcedures.get(procedure));
  }

  private void copyProcedure(Procedure original, Set<Location> locations) {
    Procedure copy = copyOf(original);
    Map<Location, Location> copies =
        new HashMap<>(Map.of(original.entry, copy.entry, original.exit, copy.exit));
    locations.forEach(location -> copies.computeIfAbsent(location, key -> new Location(copy)));
    ControlDependence control = whole.controlOf(original);
    UnaryOperator<Location> next = control.nextAmong(locations);
    for (Location location : locations) {
      Location from = requireNonNull(copies.get(location));
      Set<Edge> distinct = new LinkedHashSet<>();
      for (Edge edge : location.edges) {
        Location to = next.apply(edge.to());
        // A run that cannot return goes on only as far as what is kept.
        distinct.add(
            copyEdge(
                edge,
                !to.isExit() || control.canReturn(edge.to())
                    ? requireNonNull(copies.get(to))
                    : new Location(copy)));
      }
      edges += location.edges.size();
      from.edges.addAll(distinct);
      if (checked.contains(location)) {
        from.failsWhere(projection.of(location.fails), location.dispatch());
        originalDispatches.put(from, location);
      }
    }
    copy.layOut(location -> {});
  }

  private Edge copyEdge(Edge edge, Location to) {
    if (edge instanceof Edge.Call call && kept.containsKey(call.callee())) {
      return new Edge.Call(projection.of(call.guard()), copyOf(call.callee()), to);
    }
    if (edge instanceof Edge.Update update) {
      Assignment original = update.assignment();
      Assignment copy = new Assignment(original.change);
      original.variables.stream()
          .filter(copiedVariables::containsKey)
          .forEach(
              variable ->
                  copy.set(
                      requireNonNull(copiedVariables.get(variable)).variable,
                      original.ones.get(variable)));
      if (!copy.variables.isEmpty()) {
        return new Edge.Update(copy, to);
      }
    }
    return new Edge.Step(projection.of(edge.guard()), to);
  }
}
