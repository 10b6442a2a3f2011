package coda.analysis.model;

import coda.analysis.cfg.ControlFlowGraph;
import coda.analysis.cfg.HistoryOutline;
import coda.analysis.ground.Grounder;
import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.State;
import coda.analysis.logic.TruthBounds;
import coda.analysis.logic.Valuation;
import coda.analysis.logic.VerificationBudget;
import coda.context.DiagnosticException;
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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An app on a host, as a program over Boolean variables. A fact that no goal depends on has none.
 */
public final class BooleanProgram {
  /**
   * How closely to model.
   *
   * @param maxVersions an update that may have more lists of constants counts as computed
   * @param allFacts whether to follow, for a drawing, the facts that no goal depends on
   */
  public record Detail(ControlFlowGraph flow, int maxVersions, boolean allFacts) {
    /**
     * Tells whether it does without all that multiplies states and is seldom needed: listed values,
     * and goals that decide nothing.
     */
    boolean coarse() {
      return maxVersions == 1;
    }
  }

  public final VerificationInput subject;
  public final VerificationBudget effort;
  public final FormulaFactory formulas;
  public final StateVariables variables;
  public final Database linked;
  public final AppFacts facts;
  public final Grounder grounder;

  /** Null if the start has committed. */
  public final @Nullable Activation start;

  public final List<Activation> handlers;

  /** Each invariant, and where it may be broken. */
  public final Map<Goal, Formula> invariants = new LinkedHashMap<>();

  /** The sets of mutually recursive procedures, each after those that it calls. */
  public final List<List<Procedure>> recursions;

  public final HostStates host;

  private final HostFacts hostFacts;
  private final Grounder hostGrounder;
  private final CaseEncoder selector;
  private final ProcedureBuilder procedures;
  private final Valuation valuation = new Valuation();

  /**
   * Takes the app's database, with its present facts. Throws {@link DiagnosticException} at a
   * limit.
   */
  public BooleanProgram(
      VerificationInput subject,
      Database linked,
      HistoryOutline outline,
      Detail detail,
      VerificationBudget effort) {
    this.subject = subject;
    this.linked = linked;
    this.effort = effort;
    this.formulas = new FormulaFactory(effort);
    this.variables = new StateVariables(formulas);
    AppContext app = subject.app().context();
    Database device = subject.host().database();
    Map<Predicate, PredicateDeclaration> system = new LinkedHashMap<>();
    app.clauses()
        .declarations()
        .forEach(declaration -> system.put(declaration.predicate(), declaration));

    AppFacts own =
        new AppFacts(linked, app.own(), outline.updates(), detail.maxVersions, variables);
    List<Variability> envelope = subject.host().envelope().declarations();
    this.facts = own;
    this.hostFacts =
        new HostFacts(
            device,
            envelope,
            new DomainPartitioner(
                device,
                () -> Comparands.of(subject, linked, outline, own, envelope),
                system,
                !detail.coarse(),
                effort),
            variables,
            formulas);
    this.hostGrounder = new Grounder(device, hostFacts, null, formulas, effort);
    this.grounder = new Grounder(linked, facts, hostGrounder, formulas, effort);
    this.selector = new CaseEncoder(grounder, formulas);
    this.procedures =
        new ProcedureBuilder(
            detail,
            facts,
            selector,
            new DispatchEncoder(selector, formulas),
            new ScopedUpdates(outline.scopes(), facts, formulas),
            formulas,
            effort);

    if (detail.allFacts) {
      app.own().keySet().forEach(facts::stated);
      device.rules().beneath(system.keySet()).stream()
          .filter(hostFacts::varies)
          .forEach(hostFacts::stated);
    }
    app.clauses().constraints().forEach(goal -> invariants.put(goal, selector.truthOf(goal).may()));
    this.start = subject.started() ? null : procedures.start(subject.app().behaviour().start());
    this.handlers = subject.app().behaviour().handlers().stream().map(procedures::handler).toList();
    this.recursions = procedures.finish(activations());

    BitSet wanted =
        detail.allFacts ? (BitSet) variables.ofHost.clone() : Formula.support(conditions());
    List<Formula> laws =
        new HostAssumptions(subject.host(), hostFacts, hostGrounder, formulas).all(system.values());
    this.host = HostStates.around(wanted, hostFacts.dials, laws);
  }

  public List<Activation> activations() {
    return Stream.concat(Stream.ofNullable(start), handlers.stream()).toList();
  }

  public Stream<Location> locations() {
    return recursions.stream()
        .flatMap(List::stream)
        .flatMap(procedure -> procedure.locations.stream());
  }

  /** Returns every formula that the program tests. */
  public List<Formula> conditions() {
    Stream<Formula> tested =
        locations()
            .flatMap(at -> Stream.concat(Stream.of(at.fails), at.edges.stream().map(Edge::guard)));
    return Stream.concat(tested, invariants.values().stream())
        .filter(formula -> !formula.isConstant())
        .distinct()
        .toList();
  }

  /** Returns the truth of each part of a goal that the program asks. */
  public Collection<TruthBounds> questions() {
    return selector.truths.values();
  }

  public boolean holds(Formula formula, State state) {
    return valuation.holds(formula, state);
  }

  /** Returns the cases that all fail at a location, in a state where it does. */
  public List<DispatchFailure> misses(Location location, State state) {
    return procedures.misses(location, formula -> holds(formula, state));
  }

  public TruthBounds truthOf(Goal goal) {
    return selector.truthOf(goal);
  }
}
