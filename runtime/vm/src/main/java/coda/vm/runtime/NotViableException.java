package coda.vm.runtime;

import coda.analysis.Verdict;

/** Thrown in place of running code that is not known to be viable. */
public final class NotViableException extends RuntimeException {
  private final Verdict verdict;

  NotViableException(Verdict verdict) {
    this.verdict = verdict;
  }

  public Verdict verdict() {
    return verdict;
  }
}
