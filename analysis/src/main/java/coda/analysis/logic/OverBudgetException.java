package coda.analysis.logic;

import coda.context.Diagnostic;

/**
 * Thrown at a counted limit of the verifier. Unlike a time-out it is not final, as a coarser model
 * or another checker may stay within the limits.
 */
public final class OverBudgetException extends RuntimeException {
  private final Diagnostic diagnostic;

  public OverBudgetException(Diagnostic diagnostic) {
    super(diagnostic.message());
    this.diagnostic = diagnostic;
  }

  public Diagnostic diagnostic() {
    return diagnostic;
  }
}
