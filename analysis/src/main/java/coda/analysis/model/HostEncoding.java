package coda.analysis.model;

import static java.util.Objects.requireNonNull;

import coda.analysis.ground.AbstractFact;
import coda.analysis.ground.CutPoints;
import coda.analysis.ground.Grounder;
import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.VerificationBudget;
import coda.analysis.program.BooleanProgram;
import coda.analysis.program.CallGraph;
import coda.analysis.program.HostStates;
import coda.analysis.program.StateVariables;
import coda.context.host.HostContext;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateDeclaration;
import coda.context.syntax.Variability;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * The facts and rules of a host, as Boolean variables and formulas. The encodings of several apps
 * may share one.
 */
public final class HostEncoding {
  public final FormulaFactory formulas;
  public final StateVariables variables;
  public final TimeMemory memory;
  public final Grounder grounder;
  final HostFacts facts;
  final Precision precision;
  private final ModelBuilder builder;
  private final Map<Predicate, PredicateDeclaration> declared = new LinkedHashMap<>();

  /**
   * Takes the builder of one of the apps.
   *
   * @param system what the apps declare of the host's predicates
   * @param cuts gives the constants that their goals tell apart
   */
  public HostEncoding(
      ModelBuilder builder,
      List<PredicateDeclaration> system,
      Supplier<CutPoints> cuts,
      Precision precision) {
    this.builder = builder;
    this.precision = precision;
    system.forEach(each -> declared.putIfAbsent(each.predicate(), each));
    // Where two apps disagree on a type, neither is assumed.
    system.stream()
        .filter(
            each ->
                !each.columns().equals(requireNonNull(declared.get(each.predicate())).columns()))
        .toList()
        .forEach(each -> declared.remove(each.predicate()));
    HostContext host = builder.input().host();
    VerificationBudget budget = builder.budget();
    List<Variability> envelope = host.envelope().declarations();
    this.formulas = new FormulaFactory(budget);
    this.variables = new StateVariables(formulas);
    DomainPartitioner partitioner =
        new DomainPartitioner(
            host.database(),
            host.outputs(),
            cuts,
            declared,
            envelope,
            precision,
            builder.numbers(),
            budget);
    this.facts = new HostFacts(host.database(), envelope, partitioner, variables, formulas, budget);
    this.memory =
        new TimeMemory(host.database(), host.watches(), facts, this::grounder, facts, formulas);
    this.grounder =
        new Grounder(host.database(), memory, null, formulas, facts.readings.theory, budget);
  }

  /**
   * Returns each abstract fact of an output, with the variable that says whether some app publishes
   * it.
   */
  public Map<AbstractFact, Formula> variablesOf(Predicate output) {
    Map<AbstractFact, Formula> bits = new LinkedHashMap<>();
    facts
        .stated(output)
        .forEach(
            (fact, truth) -> {
              if (truth.may().variable >= 0) {
                bits.put(fact, truth.may());
              }
            });
    return bits;
  }

  /** Tells whether anything has needed the variables of a predicate so far. */
  public boolean hasEncoded(Predicate predicate) {
    return facts.touched().contains(predicate);
  }

  private Grounder grounder() {
    return grounder;
  }

  /**
   * Returns the program of some procedures and invariants, with the part of the host that some
   * variables need.
   */
  public BooleanProgram programOf(CallGraph calls, Map<Goal, Formula> invariants, BitSet wanted) {
    List<Formula> constraints =
        new HostAssumptions(builder.input().host(), facts, grounder, formulas)
            .all(declared.values());
    HostStates host = HostStates.around(wanted, facts.hostVariables, constraints);
    return new BooleanProgram(variables, host, calls, invariants, builder.budget());
  }
}
