package coda.analysis.model;

import coda.analysis.ground.CutPoints;
import coda.analysis.ground.Grounder;
import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.TruthBounds;
import coda.analysis.program.BooleanProgram;
import coda.analysis.program.CallGraph;
import coda.analysis.program.FactUpdate;
import coda.analysis.program.Monitor;
import coda.analysis.program.StateVariables;
import coda.context.engine.Database;
import coda.context.host.AppContext;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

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
  public final HostEncoding host;
  public final TimeMemory memory;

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

  /** Encodes an app that has the host to itself. */
  public ContextEncoding(ModelBuilder builder, Vocabulary vocabulary, Precision precision) {
    this(
        builder,
        vocabulary,
        new HostEncoding(
            builder,
            builder.input().app().context().clauses().declarations(),
            vocabulary.cuts,
            precision));
  }

  public ContextEncoding(ModelBuilder builder, Vocabulary vocabulary, HostEncoding host) {
    this.input = builder.input();
    this.linked = builder.linked();
    this.host = host;
    this.precision = host.precision;
    this.formulas = host.formulas;
    this.variables = host.variables;
    AppContext app = input.app().context();
    this.appFacts = new AppFacts(vocabulary.present, app.own(), vocabulary.updates, variables);
    this.memory =
        new TimeMemory(linked, app.watches(), appFacts, this::grounder, host.facts, formulas);
    this.grounder =
        new Grounder(
            linked, memory, host.grounder, formulas, host.facts.readings.theory, builder.budget());
    this.goals = new GoalEncoder(grounder, formulas, linked.rules()::rulesOf);
    if (precision.tracksAllFacts) {
      app.own().keySet().forEach(appFacts::stated);
      input.host().database().rules().beneath(app.system()).stream()
          .filter(host.facts::varies)
          .forEach(host.facts::stated);
    }
  }

  private Grounder grounder() {
    return grounder;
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
    return modelOf(host.programOf(calls, invariants, wanted));
  }

  /** Returns a program over this encoding's variables as a model. */
  public Model modelOf(BooleanProgram program) {
    return new Model(program, this, new HostWitnesses(program, host.facts.readings));
  }

  /** Returns the monitors of the app's literals over time, and then those of the host's. */
  public List<Monitor> monitors() {
    return Stream.concat(memory.monitors.stream(), host.memory.monitors.stream()).toList();
  }
}
