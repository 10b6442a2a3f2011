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

  /** It gives up sooner where it only stands in for the symbolic one. */
  private static final long FALLBACK_VISITS = MAX_VISITS / 4;

  /** With more variables than this, BDDs are costly even for a program that has few states. */
  private static final int MANY_VARIABLES = 500;

  /**
   * A program with many variables is first explored explicitly, for this many visits for each
   * location.
   */
  private static final int PROBE_VISITS = 64;

  /** A program with no more variables than this is small. */
  private static final int FEW_VARIABLES = 60;

  /** A program is wide if its handlers times its variables are more than this. */
  private static final long MAX_WIDTH = 4_000_000;

  private static final int SHORT_TRY_DIVISOR = 128;

  /** The first of two turns of the symbolic checker gets the limits divided by this. */
  private static final int FIRST_TURN_DIVISOR = 16;

  /**
   * Does as {@link #check}, on slices of the program. A small program first gets a short try as a
   * whole, which also tells which cases are never taken.
   */
  Attempt<Findings> checkInSlices(BooleanProgram program) {
    if (program.variables.count() <= FEW_VARIABLES) {

      Checker whole =
          engine == Engine.EXPLICIT ? ExplicitChecker.upTo(MAX_VISITS) : BddChecker::check;
      Attempt<Findings> shortTry =
          program.budget.briefly(SHORT_TRY_DIVISOR, () -> attempt(whole, program, new Findings()));
      if (!(shortTry instanceof Attempt.OverBudget)) {
        return shortTry;
      }
    }
    return attemptKeepingFailures(slicing(), program, new Findings());
  }

  /**
   * Does as {@link #check}, but first tries to prove a wide program in slices. A check of the whole
   * applies each handler to all the variables, so its cost is at least quadratic. What it adds is
   * knowing which cases are never taken.
   */
  Attempt<Findings> checkWholeUnlessWide(BooleanProgram program) {
    if ((long) program.handlers.size() * program.variables.count() > MAX_WIDTH) {
      Findings findings = new Findings();
      if (Attempt.of(place, () -> slicing().proves(program, findings))
              instanceof Attempt.Done<Boolean> proof
          && proof.result()) {
        return new Attempt.Done<>(findings);
      }
    }
    return check(program, new Findings());
  }

  private SlicingChecker slicing() {
    return new SlicingChecker((part, findings) -> checkInTurns(part, findings).orThrow());
  }

  /**
   * Does as {@link #check}, but tries listing as soon as the diagrams start to grow. Those of a
   * counter are large, though few of its states are ever reached and a failure may be near.
   */
  private Attempt<Findings> checkInTurns(BooleanProgram program, Findings findings) {
    if (engine == Engine.EXPLICIT || program.variables.count() > MANY_VARIABLES) {
      return check(program, findings);
    }
    Attempt<Findings> symbolic =
        program.budget.briefly(
            FIRST_TURN_DIVISOR, () -> attempt(BddChecker::check, program, findings));
    if (!(symbolic instanceof Attempt.OverBudget)) {
      return keepingFailures(symbolic, findings);
    }
    int known = findings.counterexamples.size();
    Attempt<Findings> listed = attempt(ExplicitChecker.upTo(FALLBACK_VISITS), program, findings);
    return listed instanceof Attempt.OverBudget && findings.counterexamples.size() == known
        ? attemptKeepingFailures(BddChecker::check, program, findings)
        : keepingFailures(listed, findings);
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
          attemptKeepingFailures(ExplicitChecker.upTo(FALLBACK_VISITS), program, findings);
      return listed instanceof Attempt.Done ? listed : symbolic;
    }
    return symbolic;
  }

  private Attempt<Findings> attemptKeepingFailures(
      Checker checker, BooleanProgram program, Findings findings) {
    return keepingFailures(attempt(checker, program, findings), findings);
  }

  /** One counterexample settles the verdict, even if a limit stops the search for more. */
  private static Attempt<Findings> keepingFailures(Attempt<Findings> attempt, Findings findings) {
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
