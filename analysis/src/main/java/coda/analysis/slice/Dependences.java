package coda.analysis.slice;

import coda.analysis.logic.Formula;
import coda.analysis.program.Activation;
import coda.analysis.program.BooleanProgram;
import coda.analysis.program.Edge;
import coda.analysis.program.FiniteDomainVariable;
import coda.analysis.program.Location;
import coda.analysis.program.Procedure;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Indexes a program, so that a slice costs only as much as it is large. */
public final class Dependences {
  final BooleanProgram program;
  private final Map<Integer, List<Location>> writers = new HashMap<>();
  private final Map<Procedure, List<Location>> callers = new HashMap<>();
  private final Map<Integer, FiniteDomainVariable> hostVariables = new HashMap<>();
  private final Map<Integer, List<Formula>> constraints = new HashMap<>();
  private final Map<Procedure, Integer> activations = new HashMap<>();
  private final Map<Procedure, ControlDependence> control = new HashMap<>();

  public Dependences(BooleanProgram program) {
    this.program = program;
    program.locations().forEach(this::index);
    program
        .host
        .hostVariables()
        .forEach(
            variable ->
                variable.variables.stream().forEach(bit -> hostVariables.put(bit, variable)));
    program
        .host
        .constraints()
        .forEach(
            constraint ->
                Formula.support(List.of(constraint)).stream()
                    .forEach(bit -> add(constraints, bit, constraint)));
    program
        .calls
        .activations()
        .forEach(activation -> activations.put(activation.procedure(), activations.size()));
  }

  private void index(Location location) {
    for (Edge edge : location.edges) {
      if (edge instanceof Edge.Update update) {
        update.assignment().variables.stream()
            .forEach(variable -> add(writers, variable, location));
      } else if (edge instanceof Edge.Call call) {
        add(callers, call.callee(), location);
      }
    }
  }

  private static <K, V> void add(Map<K, List<V>> index, K key, V value) {
    index.computeIfAbsent(key, any -> new ArrayList<>(2)).add(value);
  }

  List<Location> writersOf(int variable) {
    return writers.getOrDefault(variable, List.of());
  }

  List<Location> callersOf(Procedure procedure) {
    return callers.getOrDefault(procedure, List.of());
  }

  /** Returns null for a variable of the app. */
  public @Nullable FiniteDomainVariable hostVariableOf(int bit) {
    return hostVariables.get(bit);
  }

  public List<Formula> constraintsOn(int bit) {
    return constraints.getOrDefault(bit, List.of());
  }

  /** Returns the activations that have some procedures as their own, in the program's order. */
  List<Activation> activationsAmong(Set<Procedure> procedures) {
    return procedures.stream()
        .flatMap(procedure -> Stream.ofNullable(activations.get(procedure)))
        .sorted()
        .map(program.calls.activations()::get)
        .toList();
  }

  ControlDependence controlOf(Procedure procedure) {
    return control.computeIfAbsent(procedure, ControlDependence::new);
  }
}
