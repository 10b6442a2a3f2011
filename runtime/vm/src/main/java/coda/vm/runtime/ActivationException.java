package coda.vm.runtime;

import coda.context.DiagnosticException;

/**
 * Thrown when an activation that the caller asked for, such as an app's start, ends in a run-time
 * error. The errors of handlers go to the {@link RuntimeListener} instead.
 */
public final class ActivationException extends RuntimeException {
  private final DiagnosticException error;

  ActivationException(DiagnosticException error) {
    super(error.getMessage(), error);
    this.error = error;
  }

  public DiagnosticException error() {
    return error;
  }
}
