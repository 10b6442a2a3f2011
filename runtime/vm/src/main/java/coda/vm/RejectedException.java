package coda.vm;

import coda.analysis.Verdict;

/** Thrown in place of loading or starting an app that is not known to be viable. */
public final class RejectedException extends RuntimeException {
  private final Verdict verdict;

  RejectedException(Verdict verdict) {
    super(verdict.render());
    this.verdict = verdict;
  }

  /** Returns the verdict, which is rejected or undecided. */
  public Verdict verdict() {
    return verdict;
  }
}
