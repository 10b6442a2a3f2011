package coda.analysis.ground;

import coda.analysis.linear.LinearForm;

/**
 * A number in a row or a join that is known as a sum of the host's readings, such as {@code inside
 * - wanted}. It is about the host's present state, so it never leaves the {@link Grounder}.
 *
 * @param piece the constant or the region that it lies in
 */
public record Quantity(Object piece, LinearForm form) {
  /** Tells whether any value of a row or a join stands for just one value in each state. */
  static boolean isSingle(Object value) {
    return value instanceof Tally tally
        ? tally.isSingle
        : value instanceof Quantity || ValueRegion.isSingle(value);
  }

  /** Returns the constant or the region of any value. */
  static Object pieceOf(Object value) {
    return value instanceof Quantity quantity
        ? quantity.piece
        : value instanceof Tally tally ? tally.piece : value;
  }
}
