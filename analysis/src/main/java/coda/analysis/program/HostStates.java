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

  /** Returns the host variables that stand differently in two states. */
  public List<FiniteDomainVariable> changedBetween(State a, State b) {
    BitSet differences = a.differences(b);
    return hostVariables.stream()
        .filter(hostVariable -> hostVariable.variables.intersects(differences))
        .toList();
  }
}
