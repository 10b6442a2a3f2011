package coda.analysis.model;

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
 * @param dials those that a goal depends on, or that a constraint ties to one
 * @param laws together, they hold in just the states of those dials that the envelope allows
 */
public record HostStates(List<FiniteDomainVariable> dials, List<Formula> laws) {
  /**
   * Keeps what is connected to some variables. The rest can stay as it is now, where its laws hold.
   */
  static HostStates around(BitSet wanted, List<FiniteDomainVariable> dials, List<Formula> laws) {
    Map<Object, BitSet> ties = new LinkedHashMap<>();
    dials.forEach(dial -> ties.put(dial, dial.variables));
    laws.forEach(law -> ties.put(law, Formula.support(List.of(law))));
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
        dials.stream().filter(dial -> kept.contains(dial) || dial.variables.isEmpty()).toList(),
        laws.stream().filter(kept::contains).distinct().toList());
  }

  /** Returns the dials that stand differently in two states. */
  public List<FiniteDomainVariable> turnedBetween(State a, State b) {
    BitSet differences = a.differences(b);
    return dials.stream().filter(dial -> dial.variables.intersects(differences)).toList();
  }
}
