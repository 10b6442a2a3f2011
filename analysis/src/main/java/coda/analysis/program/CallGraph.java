package coda.analysis.program;

import coda.analysis.logic.Formula;
import coda.support.GraphAlgorithms;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/**
 * The procedures that some activations can call.
 *
 * @param recursions the strongly connected components, each after those that it calls
 */
public record CallGraph(List<Activation> activations, List<List<Procedure>> recursions) {
  /**
   * Orders the procedures, whose edges must be complete, and works out for each what it may assign.
   */
  public static CallGraph of(List<Activation> activations) {
    List<List<Procedure>> recursions =
        GraphAlgorithms.components(
            activations.stream().map(Activation::procedure).toList(), Procedure::callees);
    int rank = 0;
    for (List<Procedure> recursion : recursions) {
      BitSet assigned = new BitSet(0);
      for (Procedure procedure : recursion) {
        procedure.recursion = recursion;
        procedure.entry.recurs |= recursion.size() > 1 || procedure.callees().contains(procedure);
        procedure.callees().forEach(callee -> assigned.or(callee.assigned));
        for (int i = procedure.locations.size() - 1; i >= 0; i--) {
          Location location = procedure.locations.get(i);
          location.rank = rank--;
          for (Edge edge : location.edges) {
            if (edge instanceof Edge.Update update) {
              assigned.or(update.assignment().variables);
            }
          }
        }
      }
      recursion.forEach(procedure -> procedure.assigned = assigned);
    }
    return new CallGraph(activations, recursions);
  }

  public Stream<Location> locations() {
    return recursions.stream()
        .flatMap(List::stream)
        .flatMap(procedure -> procedure.locations.stream());
  }

  /** Returns the formulas that the procedures test and then some others, less the constants. */
  public List<Formula> conditions(Collection<Formula> others) {
    Stream<Formula> tested =
        locations()
            .flatMap(at -> Stream.concat(Stream.of(at.fails), at.edges.stream().map(Edge::guard)));
    return Stream.concat(tested, others.stream())
        .filter(formula -> !formula.isConstant())
        .distinct()
        .toList();
  }
}
