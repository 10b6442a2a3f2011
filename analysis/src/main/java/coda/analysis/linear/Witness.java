package coda.analysis.linear;

import coda.analysis.logic.Formula;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Numbers for the unknowns of one cluster that put it in a given state of the model. */
public final class Witness {
  /** A cluster with more inputs is solved one comparison at a time, with no way back. */
  private static final int MAX_WHOLE = 16;

  private final LinearTheory theory;
  private final Cluster cluster;
  private final Predicate<Formula> state;
  private final Function<Unknown, Rational> preferred;
  private final Map<Unknown, Rational> values = new HashMap<>();
  private boolean complete = true;

  Witness(
      LinearTheory theory,
      Cluster cluster,
      Predicate<Formula> state,
      Function<Unknown, Rational> preferred) {
    this.theory = theory;
    this.cluster = cluster;
    this.state = state;
    this.preferred = preferred;
    if (cluster.inputs.size() > MAX_WHOLE || !solve(cluster.inputs)) {
      // The comparisons that need a change go first, while their unknowns are still free.
      Map<Boolean, List<Set<Unknown>>> scopes =
          cluster.scopes().stream().collect(Collectors.partitioningBy(this::holdsAsPreferred));
      for (boolean holds : List.of(false, true)) {
        scopes.getOrDefault(holds, List.of()).forEach(scope -> complete &= solve(scope));
      }
    }
  }

  /** Tells whether the values give each comparison its outcome in the state. */
  public boolean isComplete() {
    return complete;
  }

  /** Returns the value that was found, or else the preferred one. */
  public Rational valueOf(Unknown input) {
    Rational found = values.get(input);
    return found == null ? preferred.apply(input) : found;
  }

  private List<Inequality> systemOf(Set<Unknown> scope) {
    List<Inequality> system = new ArrayList<>();
    cluster.partitionsWithin(scope).forEach(each -> system.addAll(each.cellIn(state)));
    return system;
  }

  private boolean holdsAsPreferred(Set<Unknown> scope) {
    return systemOf(scope).stream().allMatch(each -> each.holdsAt(this::valueAsPreferred));
  }

  private Rational valueAsPreferred(Unknown unknown) {
    Computation computation = theory.computed.get(unknown);
    return computation == null
        ? preferred.apply(unknown)
        : computation.remainderAt(this::valueAsPreferred);
  }

  /** Adds values for some inputs to those found so far, and tells whether it could. */
  private boolean solve(Set<Unknown> scope) {
    List<Inequality> system = systemOf(scope);
    SortedSet<Unknown> unknowns = theory.withInputs(FourierMotzkin.unknownsOf(system));
    unknowns.stream()
        .filter(values::containsKey)
        .forEach(each -> system.addAll(each.between(values.get(each), values.get(each), false)));
    Optional<Map<Unknown, Rational>> solution =
        SolutionSearch.solve(system, unknowns, this::valueOf, theory.computed);
    solution.ifPresent(values::putAll);
    return solution.isPresent();
  }
}
