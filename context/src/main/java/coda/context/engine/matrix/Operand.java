package coda.context.engine.matrix;

import org.jspecify.annotations.Nullable;

/** A factor of a {@link Product}: a given matrix, or one that grows towards the fixpoint. */
public final class Operand {
  final BitMatrix all;

  /** The pairs that came in the last round, or null if none did. */
  @Nullable BitMatrix delta;

  private @Nullable BitMatrix nextDelta;
  private @Nullable Operand transpose;

  /** Makes an operand that has these pairs for good. */
  public Operand(BitMatrix all) {
    this.all = all;
  }

  /** Returns an operand that will grow. */
  public static Operand empty(int vertices) {
    return new Operand(new BitMatrix(vertices));
  }

  /** Returns an operand that grows with this one, which must still be empty. */
  public Operand transpose() {
    if (transpose == null) {
      transpose = empty(all.rows.length);
    }
    return transpose;
  }

  /** Adds pairs that are all new, and takes their matrix over. They join the next delta. */
  public void grow(BitMatrix pairs) {
    if (transpose != null) {
      transpose.grow(pairs.transposed());
    }
    all.addAll(pairs);
    if (nextDelta == null) {
      nextDelta = pairs;
    } else {
      nextDelta.addAll(pairs);
    }
  }

  /** Starts a round, and tells whether it has a delta. */
  boolean startRound() {
    if (transpose != null) {
      transpose.startRound();
    }
    delta = nextDelta;
    nextDelta = null;
    return delta != null;
  }
}
