package coda.analysis.model;

import coda.analysis.cfg.CfgNode;
import coda.analysis.cfg.ControlFlowGraph;
import coda.analysis.cfg.HistoryOutline;
import coda.analysis.logic.Formula;
import coda.analysis.logic.OverBudgetException;
import coda.analysis.logic.VerificationBudget;
import coda.analysis.program.CallGraph;
import coda.analysis.program.FactUpdate;
import coda.analysis.program.Location;
import coda.context.DiagnosticException;
import coda.context.engine.Database;
import coda.context.syntax.Goal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/** Builds the model of an app on a host. */
public record ModelBuilder(
    VerificationInput input, Database linked, VerificationBudget budget, NumberStrategy numbers) {
  public ModelBuilder with(NumberStrategy other) {
    return new ModelBuilder(input, linked, budget, other);
  }

  /**
   * Runs the phases in order.
   *
   * @param unfolded hears of each location, with the node of the control-flow graph that it is for
   * @throws OverBudgetException at a counted limit
   * @throws DiagnosticException if it runs out of time
   */
  public Model build(
      HistoryOutline outline,
      ControlFlowGraph flow,
      Precision precision,
      BiConsumer<Location, CfgNode> unfolded) {
    List<FactUpdate> updates =
        outline.updates().stream()
            .flatMap(update -> FactUpdate.of(update, precision.maxUpdateCombinations).stream())
            .toList();
    ContextEncoding.Vocabulary vocabulary =
        new ContextEncoding.Vocabulary(
            updates,
            () -> Comparands.ofHistory(input, linked, outline, updates),
            linked::statedFacts);
    ContextEncoding context = new ContextEncoding(this, vocabulary, precision);
    Map<Goal, Formula> invariants = invariants(context);
    CallGraph calls =
        new ProcedureBuilder(context, outline, flow, precision, budget, unfolded).build();
    return context.modelOf(calls, invariants);
  }

  /** Does the same, for a caller that has no use for the control-flow graph. */
  public Model build(HistoryOutline outline, Precision precision) {
    return build(outline, new ControlFlowGraph(false), precision, (location, node) -> {});
  }

  /** A constraint is broken wherever its goal may hold. */
  private Map<Goal, Formula> invariants(ContextEncoding context) {
    Map<Goal, Formula> broken = new LinkedHashMap<>();
    for (Goal constraint : input.app().context().clauses().constraints()) {
      broken.put(constraint, context.truthOf(constraint).may());
    }
    return broken;
  }
}
