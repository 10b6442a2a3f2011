package coda.analysis.slice;

import static java.util.Objects.requireNonNull;

import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.State;
import coda.analysis.program.Activation;
import coda.analysis.program.Assignment;
import coda.analysis.program.BooleanProgram;
import coda.analysis.program.CallGraph;
import coda.analysis.program.Edge;
import coda.analysis.program.FiniteDomainVariable;
import coda.analysis.program.HostStates;
import coda.analysis.program.Location;
import coda.analysis.program.Procedure;
import coda.analysis.program.StateVariables;
import coda.context.syntax.Goal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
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

/**
 * A program that has at least the runs of another, as far as a {@link Criterion} can tell.
 *
 * <p>It keeps the criterion's dispatches, the assignments of its variables, and the branches and
 * calls that lead to those. A test of any other variable may go either way.
 */
final class Slice {
  final BooleanProgram program;
  private final Dependences whole;
  private final StateVariables variables;

  /** By the number of the original. */
  private final Map<Integer, Formula> copiedVariables = new LinkedHashMap<>();

  private final Map<Procedure, Set<Location>> kept = new LinkedHashMap<>();
  private final Map<Procedure, Procedure> copiedProcedures = new HashMap<>();
  private final Map<Location, Location> originalLocations = new HashMap<>();
  private final Map<Activation, Activation> originalActivations = new LinkedHashMap<>();
  private final Projection projection;
  private final Set<Location> checked;
  private int edges;

  Slice(Dependences whole, Criterion criterion) {
    this.whole = whole;
    this.checked = new HashSet<>(criterion.dispatches);
    FormulaFactory formulas = new FormulaFactory(whole.program.budget);
    this.variables = new StateVariables(formulas);
    this.projection = new Projection(formulas, copiedVariables, criterion.openedGates);

    HostStates host = copyVariables(criterion);
    keepLocations(criterion);
    kept.keySet()
        .forEach(procedure -> copiedProcedures.put(procedure, new Procedure(procedure.function)));
    kept.forEach(this::copyProcedure);
    whole
        .activationsAmong(kept.keySet())
        .forEach(each -> originalActivations.put(each.running(copyOf(each.procedure())), each));
    Map<Goal, Formula> invariants = new LinkedHashMap<>();
    criterion.violations.forEach(
        (invariant, ways) ->
            invariants.put(invariant, formulas.or(ways.stream().map(projection::of).toList())));
    this.program =
        new BooleanProgram(
            variables,
            host,
            CallGraph.of(List.copyOf(originalActivations.keySet())),
            invariants,
            whole.program.budget);
  }

  private HostStates copyVariables(Criterion criterion) {
    List<FiniteDomainVariable> hostVariables = new ArrayList<>();
    Set<Formula> constraints = new LinkedHashSet<>();
    for (int variable : criterion.variables) {
      FiniteDomainVariable ofHost = whole.hostVariableOf(variable);
      if (ofHost == null) {
        copiedVariables.put(variable, variables.addCopy(whole.program.variables, variable));
      } else if (!copiedVariables.containsKey(variable)) {
        ofHost.variables.stream()
            .forEach(
                bit -> copiedVariables.put(bit, variables.addCopy(whole.program.variables, bit)));
        hostVariables.add(
            ofHost.withBits(bit -> requireNonNull(copiedVariables.get(bit.variable))));
      }
      constraints.addAll(whole.constraintsOn(variable));
    }
    return new HostStates(hostVariables, constraints.stream().map(projection::of).toList());
  }

  /** The start is always kept, since a run must begin with it. */
  private void keepLocations(Criterion criterion) {
    Deque<Location> pending = new ArrayDeque<>(criterion.dispatches);
    criterion.variables.forEach(variable -> pending.addAll(whole.writersOf(variable)));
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

  private Procedure copyOf(Procedure procedure) {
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
        originalLocations.put(from, location);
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

  /** Returns the variables and gates of the whole program that this tests and does without. */
  Set<Formula> omitted() {
    return projection.omitted;
  }

  /** Returns a measure of the work that it took. */
  int size() {
    return edges + projection.size() + copiedVariables.size();
  }

  Activation original(Activation activation) {
    return requireNonNull(originalActivations.get(activation));
  }

  Location original(Location dispatch) {
    return requireNonNull(originalLocations.get(dispatch));
  }

  /**
   * Returns a state of the whole program, with the values that a state of this one gives to what it
   * has.
   */
  State embed(State state, State around) {
    BitSet bits = around.bits();
    copiedVariables.forEach((variable, copy) -> bits.set(variable, state.get(copy.variable)));
    return State.of(bits);
  }

  boolean agrees(State state, State ofWhole) {
    return copiedVariables.entrySet().stream()
        .allMatch(each -> state.get(each.getValue().variable) == ofWhole.get(each.getKey()));
  }
}
