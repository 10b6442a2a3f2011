package coda.analysis.program;

import coda.analysis.logic.Formula;
import coda.analysis.logic.State;
import coda.analysis.logic.Valuation;
import coda.analysis.logic.VerificationBudget;
import coda.context.syntax.Goal;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A program whose state is a fixed set of Boolean variables.
 *
 * <p>It runs as follows. The host takes any of its states, and the start runs. Then, any number of
 * times, the host takes any of its states and any handler runs. The program is wrong if it reaches
 * a location in a state where that {@linkplain Location#fails fails}, or if an invariant is broken
 * between two activations.
 */
public final class BooleanProgram {
  public final StateVariables variables;
  public final HostStates host;

  /** What runs first, and only then. Null if there is nothing to run before the handlers. */
  public final @Nullable Activation start;

  public final List<Activation> handlers;

  /** Each invariant, with the formula that holds where it may be broken. */
  public final Map<Goal, Formula> invariants;

  public final CallGraph calls;
  public final VerificationBudget budget;
  private final Valuation valuation = new Valuation();

  public BooleanProgram(
      StateVariables variables,
      HostStates host,
      CallGraph calls,
      Map<Goal, Formula> invariants,
      VerificationBudget budget) {
    this.variables = variables;
    this.host = host;
    this.calls = calls;
    this.start =
        calls.activations().stream()
            .limit(1)
            .filter(first -> first.kind() != Activation.Kind.HANDLER)
            .findAny()
            .orElse(null);
    this.handlers = calls.activations().subList(start == null ? 0 : 1, calls.activations().size());
    this.invariants = invariants;
    this.budget = budget;
  }

  /**
   * Returns the variables that change even while a host stands still: the memory of time, the
   * clock, and any comparison that may read the clock.
   */
  public BitSet movedByTime() {
    BitSet moved = (BitSet) variables.ofMemory.clone();
    if (host.hostVariables().stream().anyMatch(variable -> variable.ofClock().isPresent())) {
      host.hostVariables().stream()
          .filter(variable -> variable.ofClock().isPresent() || variable.isComparison())
          .forEach(variable -> moved.or(variable.variables));
    }
    return moved;
  }

  public Stream<Location> locations() {
    return calls.locations();
  }

  /** Returns every formula that the program tests, each once. */
  public List<Formula> conditions() {
    return calls.conditions(invariants.values());
  }

  public boolean holds(Formula formula, State state) {
    return valuation.holds(formula, state);
  }
}
