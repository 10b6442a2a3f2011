package coda.context.engine;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;

/** Thrown by a computation that goes past a limit. The step that ran it knows the place. */
public final class LimitExceeded extends RuntimeException {
  /** Takes what was computed, such as "a string of more than 10 characters". */
  LimitExceeded(String what) {
    super(what);
  }

  /** Returns the error to report. */
  public DiagnosticException at(Span place) {
    return new DiagnosticException(
        Diagnostic.limit(
            "too-large-value",
            place,
            "this goes past a limit, with " + getMessage(),
            "bound what it computes; a rule that feeds on its own results needs a test that ends it"));
  }
}
