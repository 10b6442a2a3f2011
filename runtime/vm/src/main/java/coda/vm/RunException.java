package coda.vm;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;

/** Thrown when an activation ends in a run-time error. Its updates have been dropped. */
public final class RunException extends RuntimeException {
  private final Diagnostic diagnostic;

  RunException(DiagnosticException error) {
    super(error.getMessage(), error.getCause());
    this.diagnostic = error.diagnostics().get(0);
  }

  /** Returns the error, with its place in the app. */
  public Diagnostic diagnostic() {
    return diagnostic;
  }
}
