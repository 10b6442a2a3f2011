package coda.analysis.rest;

import coda.analysis.logic.Formula;
import coda.analysis.slice.Projection;
import coda.support.GraphAlgorithms;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;

/** The part of a system's state that a slice follows. It grows with each refinement. */
final class Focus {
  final NavigableSet<Integer> variables = new TreeSet<>();
  final Set<Formula> openedGates = new HashSet<>();
  private final SystemIndex index;

  Focus(SystemIndex index) {
    this.index = index;
  }

  Focus copy() {
    Focus copy = new Focus(index);
    copy.variables.addAll(variables);
    copy.openedGates.addAll(openedGates);
    return copy;
  }

  /**
   * Follows the variables of some formulas, but not those behind a large gate that is still closed.
   */
  Focus follow(Collection<Formula> formulas) {
    GraphAlgorithms.reachable(
            formulas,
            (Formula each) ->
                Projection.isLarge(each) && !openedGates.contains(each) ? List.of() : each.parts)
        .stream()
        .filter(each -> each.variable >= 0)
        .forEach(each -> index.groupOf(each.variable).forEach(variables::add));
    return this;
  }

  Focus open(Collection<Formula> gates) {
    openedGates.addAll(gates);
    return follow(gates);
  }
}
