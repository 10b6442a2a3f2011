package coda.vm.runtime;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.engine.Database;
import coda.context.engine.EdgeTrigger;
import coda.context.explain.ExplanationSummary;
import coda.context.explain.Prover;
import coda.context.syntax.BoundVariables;
import coda.context.syntax.Goal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Checks an app's {@code never}s at its rests. Even a verified app can break one, after a run-time
 * error.
 */
final class NeverMonitor {
  private final Database database;

  /**
   * No answer is ever taken from a trigger. It is used because it follows a large goal by delta.
   */
  private final Map<Goal, EdgeTrigger> nevers = new LinkedHashMap<>();

  NeverMonitor(Database database, List<Goal> nevers) {
    this.database = database;
    for (Goal never : nevers) {
      this.nevers.put(
          never, new EdgeTrigger(database.prepare(never, BoundVariables.boundVariables(never))));
    }
  }

  boolean isEmpty() {
    return nevers.isEmpty();
  }

  /** Throws {@link DiagnosticException} for the first {@code never} that has an answer. */
  void check() {
    nevers.forEach(
        (never, answers) -> {
          if (answers.isPending(List.of())) {
            throw new DiagnosticException(
                Diagnostic.error(
                    "never",
                    never.span(),
                    "this holds while the app is at rest: "
                        + ExplanationSummary.of(Prover.prove(database, never)),
                    "the app is stopped; look for a run-time error before this, or run `coda verify`"));
          }
        });
  }
}
