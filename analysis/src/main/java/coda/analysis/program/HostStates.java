package coda.analysis.program;

import static java.util.Objects.requireNonNull;

import coda.analysis.logic.Formula;
import coda.analysis.logic.State;
import coda.support.GraphAlgorithms;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The part of a host's envelope that matters to an app.
 *
 * @param hostVariables those that a goal depends on, or that a constraint ties to one
 * @param constraints together, they hold in just the states of those host variables that the
 *     envelope allows
 */
public record HostStates(List<FiniteDomainVariable> hostVariables, List<Formula> constraints) {
  /**
   * Keeps what is connected to some variables. The rest can stay as it is now, where its
   * constraints hold.
   */
  public static HostStates around(
      BitSet wanted, List<FiniteDomainVariable> hostVariables, List<Formula> constraints) {
    Map<Object, BitSet> ties = new LinkedHashMap<>();
    hostVariables.forEach(hostVariable -> ties.put(hostVariable, hostVariable.variables));
    constraints.forEach(constraint -> ties.put(constraint, Formula.support(List.of(constraint))));
    Map<Integer, List<Object>> byVariable = new HashMap<>();
    ties.forEach(
        (tie, variables) ->
            variables.stream()
                .forEach(
                    variable ->
                        byVariable.computeIfAbsent(variable, v -> new ArrayList<>()).add(tie)));
    Set<Object> kept =
        GraphAlgorithms.<Object>reachable(
            wanted.stream().boxed().toList(),
            node ->
                node instanceof Integer variable
                    ? byVariable.getOrDefault(variable, List.of())
                    : requireNonNull(ties.get(node)).stream().boxed().toList());
    return new HostStates(
        hostVariables.stream()
            .filter(hostVariable -> kept.contains(hostVariable) || hostVariable.variables.isEmpty())
            .toList(),
        constraints.stream().filter(kept::contains).distinct().toList());
  }

  /** Groups the constraints by how many of the host variables, from the first on, decide them. */
  public Map<Integer, List<Formula>> constraintsByDepth() {
    Map<Integer, Integer> depths = new HashMap<>();
    for (int i = 0; i < hostVariables.size(); i++) {
      int depth = i + 1;
      hostVariables.get(i).variables.stream().forEach(bit -> depths.put(bit, depth));
    }
    return constraints.stream()
        .collect(
            Collectors.groupingBy(
                constraint ->
                    Formula.support(List.of(constraint)).stream()
                        .map(bit -> depths.getOrDefault(bit, 0))
                        .max()
                        .orElse(0)));
  }

  /** Returns the host variables that stand differently in two states. */
  public List<FiniteDomainVariable> changedBetween(State a, State b) {
    BitSet differences = a.differences(b);
    return hostVariables.stream()
        .filter(hostVariable -> hostVariable.variables.intersects(differences))
        .toList();
  }
}
