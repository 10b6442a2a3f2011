package coda.context.engine;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.syntax.Rule;
import coda.support.Interrupts;
import coda.support.Prose;
import java.util.OptionalLong;

/** Stops an evaluation that derives too much or takes too long. */
final class EvaluationBudget {
  private static final int SCANS_PER_POLL = 1 << 14;

  private static final long MAX_COMPUTED_CHARACTERS = 200_000_000;

  final long maxDerived;
  private long computed;
  private long derived;
  private int scans;
  Runnable poll = () -> {};

  /** Lets a test say when a {@link FreshEvaluation} turns to matrices. */
  OptionalLong workBeforeMatrices = OptionalLong.empty();

  EvaluationBudget(long maxDerived) {
    this.maxDerived = maxDerived;
  }

  /** Returns a budget with the same limit and the same poll, which counts for itself. */
  EvaluationBudget separate() {
    return separate(maxDerived);
  }

  /** Does the same, with another limit. */
  EvaluationBudget separate(long limit) {
    EvaluationBudget other = new EvaluationBudget(limit);
    other.poll = () -> poll.run();
    return other;
  }

  void countScan() {
    if (++scans % SCANS_PER_POLL == 0) {
      check();
    }
  }

  /** Lets an interrupt or the poll stop the evaluation. */
  void check() {
    Interrupts.check();
    poll.run();
  }

  /** Returns how many more facts may be derived. */
  long room() {
    return maxDerived - derived;
  }

  /** Counts some derived facts for which there is {@link #room}. */
  void reserve(int facts) {
    derived += facts;
  }

  void countDerived(Rule rule) {
    countScan();
    if (++derived > maxDerived) {
      throw exceeded(rule, "the limit of " + Prose.count(maxDerived, "derived fact"));
    }
  }

  /** Starts an evaluation of one stratum or one goal. */
  void begin() {
    computed = 0;
  }

  /**
   * Counts the characters of newly computed values. A few facts may fill the memory, if each holds
   * a longer value than the last.
   */
  void countComputed(long characters) {
    computed += characters;
    if (computed > MAX_COMPUTED_CHARACTERS) {
      throw new LimitExceeded(
          "new values of more than "
              + Prose.count(MAX_COMPUTED_CHARACTERS, "character")
              + " in all");
    }
  }

  void release(int facts) {
    derived -= facts;
  }

  static DiagnosticException exceeded(Rule rule, String limit) {
    return new DiagnosticException(
        Diagnostic.limit(
            "too-many-facts",
            rule.head().span().to(rule.body().span()),
            "this rule went past " + limit,
            "if it counts without end, bound it, as in `N < 1000`; if not, raise --max-facts"));
  }
}
