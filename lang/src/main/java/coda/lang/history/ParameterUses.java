package coda.lang.history;

import java.util.BitSet;

/** The parameters that a history may use. No other {@code dlet} makes a difference to it. */
public final class ParameterUses {
  private final BitSet numbers;

  /** Takes the parameters' numbers, and keeps the set. */
  public ParameterUses(BitSet numbers) {
    this.numbers = numbers;
  }

  public boolean contains(Parameter parameter) {
    return numbers.get(parameter.number());
  }

  int count() {
    return numbers.cardinality();
  }

  public boolean isEmpty() {
    return numbers.isEmpty();
  }
}
