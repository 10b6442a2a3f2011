package coda.support.text;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import java.util.function.Supplier;

/** Counts how deep a parser is. Goals stand in code and code in goals, so both share one count. */
public final class NestingLimit {
  public static final int LIMIT = 500;

  private int depth;

  /**
   * Parses something one level further in, which starts at the given place.
   *
   * @throws DiagnosticException if that is deeper than {@link #LIMIT}
   */
  public <T> T inside(Span start, Supplier<T> parse) {
    if (depth >= LIMIT) {
      throw new DiagnosticException(
          Diagnostic.error(
              "too-deep",
              start,
              "this is nested deeper than the limit of " + LIMIT + " levels",
              "give the inner parts names of their own"));
    }
    depth++;
    try {
      return parse.get();
    } finally {
      depth--;
    }
  }
}
