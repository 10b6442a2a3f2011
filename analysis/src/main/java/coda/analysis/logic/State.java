package coda.analysis.logic;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** A value for each variable: one context of the app, together with one state of the host. */
public final class State {
  private final BitSet bits;
  private final int hash;

  private State(BitSet bits) {
    this.bits = bits;
    this.hash =
        Long.hashCode(
            Arrays.stream(bits.toLongArray())
                .reduce(1, (sum, word) -> Long.rotateLeft((sum + word) * 0x9E3779B97F4A7C15L, 29)));
  }

  /** Takes the variables that are true, and keeps the set. */
  public static State of(BitSet bits) {
    return new State(bits);
  }

  public boolean get(int variable) {
    return bits.get(variable);
  }

  public BitSet bits() {
    return (BitSet) bits.clone();
  }

  /** Returns this state with the values that another gives to some variables. */
  public State with(BitSet variables, State other) {
    BitSet changed = differences(other);
    changed.and(variables);
    changed.xor(bits);
    return new State(changed);
  }

  public BitSet differences(State other) {
    BitSet differing = bits();
    differing.xor(other.bits);
    return differing;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof State that && hash == that.hash && bits.equals(that.bits));
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
