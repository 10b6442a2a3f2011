package coda.analysis.logic;

import java.util.BitSet;

/** Evaluates formulas in one state after another. */
public final class Valuation extends FormulaEvaluator {
  private State state = State.of(new BitSet());

  public boolean holds(Formula formula, State in) {
    if (!in.equals(state)) {
      state = in;
      forget();
    }
    return valueOf(formula) == 1;
  }

  @Override
  protected int variable(int number) {
    return state.get(number) ? 1 : 0;
  }

  @Override
  protected int not(int value) {
    return 1 - value;
  }

  @Override
  protected int combine(boolean conjunction, int[] operands) {
    throw new IllegalArgumentException("a Boolean is 0 or 1");
  }
}
