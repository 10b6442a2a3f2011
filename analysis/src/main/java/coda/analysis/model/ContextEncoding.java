package coda.analysis.model;

import coda.analysis.ground.CutPoints;
import coda.analysis.ground.Grounder;
import coda.analysis.linear.LinearTheory;
import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.TruthBounds;
import coda.analysis.logic.VerificationBudget;
import coda.analysis.program.BooleanProgram;
import coda.analysis.program.CallGraph;
import coda.analysis.program.FactUpdate;
import coda.analysis.program.HostStates;
import coda.analysis.program.StateVariables;
import coda.context.engine.Database;
import coda.context.host.AppContext;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateDeclaration;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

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
  public final StateVariables variables;
  public final AppFacts appFacts;
  public final Grounder grounder;
  public final GoalEncoder goals;
  public final Precision precision;
  private final VerificationBudget budget;
  private final Map<Predicate, PredicateDeclaration> system = new LinkedHashMap<>();
  private final HostFacts hostFacts;
  private final Grounder hostGrounder;

  /**
   * What an encoding must know of the app's code.
   *
   * @param updates every update that it may make
   * @param cuts gives the constants that its goals tell apart
   * @param present gives the facts of one of its predicates that hold at first
   */
  public record Vocabulary(
      Collection<FactUpdate> updates,
      Supplier<CutPoints> cuts,
      Function<Predicate, List<Fact>> present) {}

  public ContextEncoding(ModelBuilder builder, Vocabulary vocabulary, Precision precision) {
    this.input = builder.input();
    this.linked = builder.linked();
    this.budget = builder.budget();
    this.precision = precision;
    AppContext app = input.app().context();
    Database host = input.host().database();
    app.clauses().declarations().forEach(declared -> system.put(declared.predicate(), declared));
    this.formulas = new FormulaFactory(budget);
    this.variables = new StateVariables(formulas);
    this.appFacts = new AppFacts(vocabulary.present, app.own(), vocabulary.updates, variables);
    DomainPartitioner partitioner =
        new DomainPartitioner(
            host,
            vocabulary.cuts,
            system,
            input.host().envelope().declarations(),
            precision,
            builder.numbers(),
            budget);
    this.hostFacts =
        new HostFacts(
            host, input.host().envelope().declarations(), partitioner, variables, formulas, budget);
    LinearTheory theory = hostFacts.readings.theory;
    this.hostGrounder = new Grounder(host, hostFacts, null, formulas, theory, budget);
    this.grounder = new Grounder(linked, appFacts, hostGrounder, formulas, theory, budget);
    this.goals = new GoalEncoder(grounder, formulas, linked.rules()::rulesOf);
    if (precision.tracksAllFacts) {
      app.own().keySet().forEach(appFacts::stated);
      host.rules().beneath(system.keySet()).stream()
          .filter(hostFacts::varies)
          .forEach(hostFacts::stated);
    }
  }

  /** Returns the states in which a goal holds. */
  public TruthBounds truthOf(Goal goal) {
    return goals.truthOf(goal, List.of());
  }

  /**
   * Returns the model of some procedures and invariants, with the part of the host that they test.
   */
  public Model modelOf(CallGraph calls, Map<Goal, Formula> invariants) {
    BitSet wanted =
        precision.tracksAllFacts
            ? (BitSet) variables.ofHost.clone()
            : Formula.support(calls.conditions(invariants.values()));
    List<Formula> constraints =
        new HostAssumptions(input.host(), hostFacts, hostGrounder, formulas).all(system.values());
    HostStates host = HostStates.around(wanted, hostFacts.hostVariables, constraints);
    BooleanProgram program = new BooleanProgram(variables, host, calls, invariants, budget);
    return new Model(program, this, new HostWitnesses(program, hostFacts.readings));
  }
}
