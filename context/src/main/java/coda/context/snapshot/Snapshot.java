package coda.context.snapshot;

import static java.util.Objects.requireNonNull;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The facts that a plan reads, as they were at one time. Any thread may use it. */
public final class Snapshot {
  final CallPlan plan;

  /** By slot, with null for each of the {@link #failures}. */
  final @Nullable Rows[] tables;

  private final Map<Integer, List<Diagnostic>> failures;

  Snapshot(CallPlan plan, @Nullable Rows[] tables, Map<Integer, List<Diagnostic>> failures) {
    this.plan = plan;
    this.tables = tables;
    this.failures = failures;
  }

  /**
   * Begins a call.
   *
   * @throws DiagnosticException if the given facts do not fit their types or their envelope
   */
  public CallContext open(FactList given) {
    CallContext call = new CallContext(this);
    plan.given.admit(given, call);
    return call;
  }

  DiagnosticException failureAt(int slot) {
    return new DiagnosticException(requireNonNull(failures.get(slot)));
  }
}
