package coda.vm.runtime;

import coda.context.engine.Database;
import coda.context.engine.PreparedGoal;
import coda.context.explain.ExplanationSummary;
import coda.context.explain.Prover;
import coda.context.syntax.Goal;
import coda.vm.values.Fault;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Checks an app's invariants as it runs. Only an app that was not verified can break one. */
final class InvariantMonitor {
  private final Database database;

  /** An invariant is written as a goal that must never hold. */
  private final Map<Goal, PreparedGoal> violations = new LinkedHashMap<>();

  InvariantMonitor(Database database, List<Goal> invariants) {
    this.database = database;
    invariants.forEach(goal -> violations.put(goal, database.prepare(goal, List.of())));
  }

  /** Throws a {@link Fault} for the first invariant that is broken. */
  void check() {
    for (Map.Entry<Goal, PreparedGoal> violation : violations.entrySet()) {
      Goal invariant = violation.getKey();
      if (violation.getValue().holds()) {
        String reason = ExplanationSummary.of(Prover.prove(database, invariant));
        throw new Fault(
            "invariant",
            invariant.span(),
            "this invariant is broken: " + reason,
            "`coda verify` shows how");
      }
    }
  }
}
