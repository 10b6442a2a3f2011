package coda.analysis.program;

import coda.analysis.logic.OverBudgetException;
import coda.context.DiagnosticException;

/** An algorithm that explores the reachable states of a Boolean program. */
@FunctionalInterface
public interface Checker {
  /**
   * Adds a counterexample for each place at which a program can go wrong. What it has added stays
   * valid if it then throws.
   *
   * @throws OverBudgetException if it reaches a counted limit
   * @throws DiagnosticException if it runs out of time
   */
  void check(BooleanProgram program, Findings findings);
}
