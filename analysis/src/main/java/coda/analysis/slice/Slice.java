package coda.analysis.slice;

import static java.util.Objects.requireNonNull;

import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.State;
import coda.analysis.program.Activation;
import coda.analysis.program.BooleanProgram;
import coda.analysis.program.CallGraph;
import coda.analysis.program.FiniteDomainVariable;
import coda.analysis.program.HostStates;
import coda.analysis.program.Location;
import coda.analysis.program.StateVariables;
import coda.context.syntax.Goal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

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

  private final Map<Activation, Activation> originalActivations = new LinkedHashMap<>();
  private final Projection projection;
  private final ProcedureSlicer procedures;

  Slice(Dependences whole, Criterion criterion) {
    this.whole = whole;

    FormulaFactory formulas = new FormulaFactory(whole.program.budget);
    this.variables = new StateVariables(formulas);
    this.projection =
        new Projection(formulas, copiedVariables, criterion.openedGates, gate -> Optional.empty());

    HostStates host = copyVariables(criterion);
    this.procedures =
        new ProcedureSlicer(whole, copiedVariables, projection, List.of(), criterion.dispatches);
    procedures
        .activations()
        .forEach(
            each ->
                originalActivations.put(each.running(procedures.copyOf(each.procedure())), each));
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

  /** Returns the variables and gates of the whole program that this tests and does without. */
  Set<Formula> omitted() {
    return projection.omitted;
  }

  /** Returns a measure of the work that it took. */
  int size() {
    return procedures.edges + projection.size() + copiedVariables.size();
  }

  Activation original(Activation activation) {
    return requireNonNull(originalActivations.get(activation));
  }

  Location original(Location dispatch) {
    return requireNonNull(procedures.originalDispatches.get(dispatch));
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
