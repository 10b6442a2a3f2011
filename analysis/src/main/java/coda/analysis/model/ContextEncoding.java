package coda.analysis.model;

import coda.analysis.cfg.HistoryOutline;
import coda.analysis.ground.Grounder;
import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.TruthBounds;
import coda.analysis.logic.VerificationBudget;
import coda.analysis.program.HostStates;
import coda.analysis.program.StateVariables;
import coda.context.engine.Database;
import coda.context.host.AppContext;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateDeclaration;
import coda.context.syntax.Variability;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The context of an app on a host, as Boolean variables and formulas over them.
 *
 * <p>It works on demand. A fact gets its variables when a goal first depends on it, so facts that
 * no goal depends on have none (a cone-of-influence reduction).
 */
public final class ContextEncoding {
  public final VerificationInput input;

  /** The app's database, with its present facts, layered on the host's. */
  public final Database linked;

  public final FormulaFactory formulas;
  public final AppFacts appFacts;
  public final Grounder grounder;
  final StateVariables variables;
  final CaseEncoder cases;
  private final Precision precision;
  private final Map<Predicate, PredicateDeclaration> system = new LinkedHashMap<>();
  private final HostFacts hostFacts;
  private final Grounder hostGrounder;

  ContextEncoding(
      VerificationInput input,
      Database linked,
      HistoryOutline outline,
      Precision precision,
      VerificationBudget budget) {
    AppContext app = input.app().context();
    Database host = input.host().database();
    List<Variability> envelope = input.host().envelope().declarations();
    app.clauses().declarations().forEach(declared -> system.put(declared.predicate(), declared));
    this.input = input;
    this.linked = linked;
    this.precision = precision;
    this.formulas = new FormulaFactory(budget);
    this.variables = new StateVariables(formulas);
    AppFacts own =
        new AppFacts(
            linked, app.own(), outline.updates(), precision.maxUpdateCombinations, variables);
    this.appFacts = own;
    DomainPartitioner partitioner =
        new DomainPartitioner(
            host,
            () -> Comparands.of(input, linked, outline, own, envelope),
            system,
            precision != Precision.COARSE,
            budget);
    this.hostFacts = new HostFacts(host, envelope, partitioner, variables, formulas);
    this.hostGrounder = new Grounder(host, hostFacts, null, formulas, budget);
    this.grounder = new Grounder(linked, appFacts, hostGrounder, formulas, budget);
    this.cases = new CaseEncoder(grounder, formulas);
    if (precision.tracksAllFacts) {
      app.own().keySet().forEach(appFacts::stated);
      host.rules().beneath(system.keySet()).stream()
          .filter(hostFacts::varies)
          .forEach(hostFacts::stated);
    }
  }

  /** Returns the states in which a goal holds. */
  public TruthBounds truthOf(Goal goal) {
    return cases.truthOf(goal);
  }

  /** Returns the truth of each independent part of each goal that has been encoded. */
  public Collection<TruthBounds> encodedGoals() {
    return cases.truths.values();
  }

  /** Returns the part of the host's envelope that bears on some conditions. */
  HostStates hostStatesFor(List<Formula> conditions) {
    BitSet wanted =
        precision.tracksAllFacts ? (BitSet) variables.ofHost.clone() : Formula.support(conditions);
    List<Formula> constraints =
        new HostAssumptions(input.host(), hostFacts, hostGrounder, formulas).all(system.values());
    return HostStates.around(wanted, hostFacts.hostVariables, constraints);
  }
}
