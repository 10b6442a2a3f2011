package coda.context.syntax;

import coda.support.text.NestingLimit;

/**
 * A callback into the parser of the Coda code around a goal. A splice, {@code $x} or {@code $(e)},
 * puts a value of the program in the goal.
 */
public interface SpliceParser {
  /** Parses the expression that starts at an offset, just after a {@code $}. */
  Term.Splice splice(int offset);

  /** Returns what the names of predicates mean in the code's file. */
  PredicateScope scope();

  /** Returns the count of depth that both parsers share. */
  NestingLimit nesting();

  /**
   * Tells whether an {@code =} follows the goal, so that a name before one is an atom and is not
   * compared.
   */
  boolean endsAtEquals();

  /** Something parsed, and the offset at which the code goes on. */
  record Parsed<T>(T value, int end) {}
}
