package coda.analysis.slice;

import coda.analysis.logic.Formula;
import coda.analysis.program.Findings;
import coda.analysis.program.FiniteDomainVariable;
import coda.analysis.program.Location;
import coda.context.syntax.Goal;
import coda.support.GraphAlgorithms;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;

/**
 * What a slice is to check, and the part of the state that it follows for that. It grows with each
 * refinement.
 */
final class Criterion {
  final List<Location> dispatches = new ArrayList<>();

  /** For each invariant, those of the ways to break it that are checked here. */
  final Map<Goal, List<Formula>> violations = new LinkedHashMap<>();

  final NavigableSet<Integer> variables = new TreeSet<>();
  final Set<Formula> openedGates = new HashSet<>();

  /**
   * Follows all that some formulas depend on. A variable of the host is followed with all its bits.
   */
  void follow(Collection<Formula> formulas, Dependences dependences) {
    for (Formula part : GraphAlgorithms.reachable(formulas, (Formula formula) -> formula.parts)) {
      FiniteDomainVariable ofHost =
          part.variable < 0 ? null : dependences.hostVariableOf(part.variable);
      if (part.variable < 0) {
        openedGates.add(part);
      } else if (variables.add(part.variable) && ofHost != null) {
        ofHost.variables.stream().forEach(variables::add);
      }
    }
  }

  /** Takes over the checks of a criterion that follows the same variables. */
  Criterion absorb(Criterion other) {
    dispatches.addAll(other.dispatches);
    other.violations.forEach(
        (invariant, ways) ->
            violations.computeIfAbsent(invariant, key -> new ArrayList<>()).addAll(ways));
    openedGates.addAll(other.openedGates);
    return this;
  }

  /**
   * Drops the checks of places that need no further counterexample, and tells whether any are left.
   */
  boolean isWantedBy(Findings findings) {
    dispatches.removeIf(location -> !findings.wants(location.place()));
    violations.keySet().removeIf(invariant -> !findings.wants(invariant.span()));
    return !dispatches.isEmpty() || !violations.isEmpty();
  }
}
