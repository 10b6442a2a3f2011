package coda.context.syntax;

import coda.support.text.NestingLimit;

/** What Datalog needs from the Coda code around it. */
public interface SpliceParser {
  /** Parses the expression that starts at an offset, just after a {@code $}. */
  Term.Splice splice(int offset);

  NestingLimit nesting();

  /**
   * Tells whether an {@code =} follows the goal, so that a name before one is an atom and is not
   * compared.
   */
  boolean endsAtEquals();

  /** Something parsed, and the offset at which the code goes on. */
  record Parsed<T>(T value, int end) {}
}
