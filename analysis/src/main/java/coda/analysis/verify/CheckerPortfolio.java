package coda.analysis.verify;

import coda.analysis.Engine;
import coda.analysis.bdd.BddChecker;
import coda.analysis.explicit.ExplicitChecker;
import coda.analysis.program.BooleanProgram;
import coda.analysis.program.Checker;
import coda.analysis.program.Findings;
import coda.analysis.slice.SlicingChecker;
import coda.context.Span;

/** Tries checkers one after another on a program, until one finishes or finds a failure. */
record CheckerPortfolio(Engine engine, Span place) {
  /** The explicit checker gives up after this many visits. */
  static final long MAX_VISITS = 3_000_000;

  /** With more variables than this, BDDs are costly even for a program that has few states. */
  private static final int MANY_VARIABLES = 500;

  /**
   * A program with many variables is first explored explicitly, for this many visits for each
   * location.
   */
  private static final int PROBE_VISITS = 64;

  /** A program with no more variables than this is small. */
  private static final int FEW_VARIABLES = 60;

  private static final int SHORT_TRY_DIVISOR = 128;

  /**
   * Does as {@link #check}, on slices of the program. A small program first gets a short try as a
   * whole, which also tells which cases are never taken.
   */
  Attempt<Findings> checkInSlices(BooleanProgram program) {
    if (program.variables.count() <= FEW_VARIABLES) {
      program.budget.divideLimitsBy(SHORT_TRY_DIVISOR);
      Checker whole =
          engine == Engine.EXPLICIT ? ExplicitChecker.upTo(MAX_VISITS) : BddChecker::check;
      Attempt<Findings> shortTry = attempt(whole, program, new Findings());
      program.budget.divideLimitsBy(1);
      if (!(shortTry instanceof Attempt.OverBudget)) {
        return shortTry;
      }
    }
    Checker inner = (part, findings) -> check(part, findings).orThrow();
    return attemptKeepingFailures(new SlicingChecker(inner), program, new Findings());
  }

  /** Returns the findings, or else the limit that the chosen engine's own checker reached. */
  Attempt<Findings> check(BooleanProgram program, Findings findings) {
    if (engine == Engine.EXPLICIT) {
      return attemptKeepingFailures(ExplicitChecker.upTo(MAX_VISITS), program, findings);
    }
    if (program.variables.count() > MANY_VARIABLES) {
      Attempt<Findings> probe =
          attempt(
              ExplicitChecker.upTo(PROBE_VISITS * program.locations().count()), program, findings);
      if (probe instanceof Attempt.Done) {
        return probe;
      }
    }
    Attempt<Findings> symbolic = attemptKeepingFailures(BddChecker::check, program, findings);
    if (symbolic instanceof Attempt.OverBudget) {
      Attempt<Findings> listed =
          attemptKeepingFailures(ExplicitChecker.upTo(MAX_VISITS / 4), program, findings);
      return listed instanceof Attempt.Done ? listed : symbolic;
    }
    return symbolic;
  }

  /** One counterexample settles the verdict, even if a limit stops the search for more. */
  private Attempt<Findings> attemptKeepingFailures(
      Checker checker, BooleanProgram program, Findings findings) {
    Attempt<Findings> attempt = attempt(checker, program, findings);
    return findings.counterexamples.isEmpty() ? attempt : new Attempt.Done<>(findings);
  }

  private Attempt<Findings> attempt(Checker checker, BooleanProgram program, Findings findings) {
    return Attempt.of(
        place,
        () -> {
          checker.check(program, findings);
          return findings;
        });
  }
}
