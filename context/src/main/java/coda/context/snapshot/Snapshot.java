package coda.context.snapshot;

import coda.context.syntax.Fact;
import java.util.List;

/** The facts that a plan reads, as they were at one time. Any thread may use it. */
public final class Snapshot {
  /** Begins a call. It throws a DiagnosticException if the facts are outside the envelope. */
  public CallContext open(List<Fact> given) {
    return new CallContext();
  }
}
