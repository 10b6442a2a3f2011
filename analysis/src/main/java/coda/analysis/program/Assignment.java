package coda.analysis.program;

import coda.analysis.logic.State;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** What an update does to the state: it sets some variables to true and others to false. */
public final class Assignment {
  /** Null if this only sets flags, which the app does not see. */
  public final @Nullable FactUpdate change;

  public final BitSet variables;

  /** Those of the variables that it makes true. */
  public final BitSet ones;

  /** Makes an assignment that sets nothing yet. */
  public Assignment(@Nullable FactUpdate change) {
    this(change, new BitSet(0), new BitSet(0));
  }

  private Assignment(@Nullable FactUpdate change, BitSet variables, BitSet ones) {
    this.change = change;
    this.variables = variables;
    this.ones = ones;
  }

  /** Returns this very assignment, as made by an equal update at another place. */
  public Assignment madeBy(FactUpdate other) {
    return new Assignment(other, variables, ones);
  }

  public Assignment set(int variable, boolean value) {
    variables.set(variable);
    ones.set(variable, value);
    return this;
  }

  public State applyTo(State state) {
    BitSet bits = state.bits();
    bits.andNot(variables);
    bits.or(ones);
    return State.of(bits);
  }
}
