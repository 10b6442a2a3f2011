package coda.analysis.linear;

import coda.analysis.logic.Formula;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * An axis, with the states of the model that are in each of its cells.
 *
 * @param guards for each cell, the formula that holds in those states
 * @param inputs the unknowns that decide the cell, and are not computed from others
 */
record Partition(Axis axis, List<Formula> guards, Set<Unknown> inputs) {
  /** Returns the inequalities of the cell that a state is in. */
  List<Inequality> cellIn(Predicate<Formula> state) {
    return IntStream.range(0, guards.size())
        .filter(i -> state.test(guards.get(i)))
        .mapToObj(axis.cells()::get)
        .findFirst()
        .orElse(List.of());
  }
}
