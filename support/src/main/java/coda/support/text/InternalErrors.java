package coda.support.text;

import coda.context.Diagnostic;
import coda.context.Span;

/** Turns an exception that nothing expected into a diagnostic, so that it can be contained. */
public final class InternalErrors {
  /** The code of such a diagnostic. */
  public static final String CODE = "internal";

  private InternalErrors() {}

  /** Blames the place that was being worked on. */
  public static Diagnostic at(Span place, Throwable bug) {
    return Diagnostic.error(
        CODE,
        place,
        "internal error: " + bug,
        "this is a bug in Coda; please report it with your input");
  }
}
