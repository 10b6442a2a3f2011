package coda.analysis.model;

import coda.analysis.flow.FlowGraph;
import coda.analysis.flow.Outline;
import coda.analysis.ground.Grounder;
import coda.analysis.logic.Effort;
import coda.analysis.logic.Formula;
import coda.analysis.logic.Formulas;
import coda.analysis.logic.State;
import coda.analysis.logic.Truth;
import coda.analysis.logic.Valuation;
import coda.context.DiagnosticException;
import coda.context.engine.Database;
import coda.context.host.AppContext;
import coda.context.syntax.Declaration;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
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
public final class Model {
  /**
   * How closely to model.
   *
   * @param maxVersions an update that may have more lists of constants counts as computed
   * @param allFacts whether to follow, for a drawing, the facts that no goal depends on
   */
  public record Detail(FlowGraph flow, int maxVersions, boolean allFacts) {
    /**
     * Tells whether it does without all that multiplies states and is seldom needed: listed values,
     * and goals that decide nothing.
     */
    boolean coarse() {
      return maxVersions == 1;
    }
  }

  public final Subject subject;
  public final Effort effort;
  public final Formulas formulas;
  public final Variables variables;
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
  private final Selector selector;
  private final Procedures procedures;
  private final Valuation valuation = new Valuation();

  /**
   * Takes the app's database, with its present facts. Throws {@link DiagnosticException} at a
   * limit.
   */
  public Model(Subject subject, Database linked, Outline outline, Detail detail, Effort effort) {
    this.subject = subject;
    this.linked = linked;
    this.effort = effort;
    this.formulas = new Formulas(effort);
    this.variables = new Variables(formulas);
    AppContext app = subject.app().context();
    Database device = subject.host().database();
    Map<Predicate, Declaration> system = new LinkedHashMap<>();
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
            new Pieces(
                device,
                () -> Comparands.of(subject, linked, outline, own, envelope),
                system,
                !detail.coarse(),
                effort),
            variables,
            formulas);
    this.hostGrounder = new Grounder(device, hostFacts, null, formulas, effort);
    this.grounder = new Grounder(linked, facts, hostGrounder, formulas, effort);
    this.selector = new Selector(grounder, formulas);
    this.procedures =
        new Procedures(
            detail,
            facts,
            selector,
            new Dispatcher(selector, formulas),
            new Scopes(outline.scopes(), facts, formulas),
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
        new HostLaws(subject.host(), hostFacts, hostGrounder, formulas).all(system.values());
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
  public Collection<Truth> questions() {
    return selector.truths.values();
  }

  public boolean holds(Formula formula, State state) {
    return valuation.holds(formula, state);
  }

  /** Returns the cases that all fail at a location, in a state where it does. */
  public List<Miss> misses(Location location, State state) {
    return procedures.misses(location, formula -> holds(formula, state));
  }

  public Truth truthOf(Goal goal) {
    return selector.truthOf(goal);
  }
}
