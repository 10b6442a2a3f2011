package coda.analysis.contexts;

import coda.context.syntax.Predicate;
import java.util.BitSet;

/** The two sides from which the facts of an inexact context are known. */
enum Bound {
  /** What holds whatever the computed values are. */
  LOWER,
  /** What may hold, for some of them. */
  UPPER;

  static boolean isBound(Predicate predicate) {
    return predicate.name().startsWith(LOWER + " ") || predicate.name().startsWith(UPPER + " ");
  }

  Bound opposite() {
    return this == LOWER ? UPPER : LOWER;
  }

  /**
   * Returns the predicate that holds this bound's facts of a predicate, less their unknown columns.
   */
  Predicate of(Predicate predicate, BitSet unknown) {
    return new Predicate(
        this + " " + predicate + " " + unknown, predicate.arity() - unknown.cardinality());
  }
}
