package coda.analysis.program;

import coda.analysis.logic.State;
import java.util.BitSet;

/** The effect of an update on the state: it sets some variables to true and others to false. */
public final class Assignment {
  public final FactUpdate change;
  public final BitSet variables = new BitSet(0);
  public final BitSet ones = new BitSet(0);

  public Assignment(FactUpdate change) {
    this.change = change;
  }

  public State applyTo(State state) {
    BitSet bits = state.bits();
    bits.andNot(variables);
    bits.or(ones);
    return State.of(bits);
  }
}
