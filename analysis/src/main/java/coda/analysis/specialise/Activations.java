package coda.analysis.specialise;

import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.program.Activation;
import coda.analysis.program.Location;
import coda.analysis.program.Procedure;
import coda.analysis.values.Value;
import coda.context.syntax.Goal;
import coda.lang.core.CoreExpr;
import coda.lang.history.AppHistory;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Evaluates the start and the handlers, for a model in which handlers run in any order. */
final class Activations {
  private final Evaluator evaluator;
  private final Spotlight spotlight;
  private final List<Activation> activations = new ArrayList<>();

  /** Where the stored facts have been set up. */
  private Formula isSetUp = Formula.TRUE;

  /** Where the start has run. */
  private Formula hasStarted = Formula.TRUE;

  /**
   * Adds the setting up of the stored facts, if they need any. It must run first, so flags then
   * keep the order of the start and the handlers.
   */
  Activations(Evaluator evaluator, Spotlight spotlight, StoredFacts stored) {
    this.evaluator = evaluator;
    this.spotlight = spotlight;
    Procedure setup = new Procedure(Optional.empty());
    Optional<Location> end = stored.setUp(evaluator, setup.entry);
    if (end.isPresent()) {
      isSetUp = evaluator.program.newFlag();
      hasStarted = evaluator.program.newFlag();
      evaluator.program.finish(
          setup, Path.of(evaluator.program.set(end.get(), isSetUp, true), Value.Open.ANY));
      activations.add(Activation.of(Activation.Kind.SETUP, setup));
    }
  }

  /** Returns them all, the one that runs first at the front. */
  List<Activation> all() {
    return activations;
  }

  /** Returns where each invariant may be broken. */
  Map<Goal, Formula> violations() {
    Map<Goal, Formula> violations = new LinkedHashMap<>();
    FormulaFactory formulas = evaluator.context.formulas;
    spotlight
        .violations()
        .forEach(
            (invariant, ways) ->
                violations.put(
                    invariant,
                    formulas.or(ways.stream().map(way -> formulas.and(isSetUp, way)).toList())));
    return violations;
  }

  /** Adds the start and the handlers. */
  void add(AppCode app) {
    Procedure first = new Procedure(Optional.empty());
    Formula isDue =
        hasStarted.isConstant() ? Formula.TRUE : evaluator.context.formulas.not(hasStarted);
    List<Path<Environment.Dynamic>> ends =
        evaluator.program.assume(first.entry, isDue, Environment.Dynamic.of(Environment.Mode.PAST));
    ends = Path.then(ends, (at, dynamic) -> evaluator.globals.recall(app, dynamic, at));
    ends =
        Path.then(
            ends,
            (at, dynamic) ->
                evaluator.globals.declare(
                    app.declarations(), dynamic.in(Environment.Mode.CHECKED), at));
    for (CoreExpr main : app.main()) {
      ends =
          Path.then(
              ends,
              (at, dynamic) ->
                  Path.map(
                      evaluator.evaluate(main, Environment.empty(dynamic), at), any -> dynamic));
    }
    evaluator.program.finish(
        first,
        hasStarted.isConstant()
            ? ends
            : Path.then(
                ends,
                (at, dynamic) -> Path.of(evaluator.program.set(at, hasStarted, true), dynamic)));
    if (!app.hasStarted() || evaluator.program.acts(first)) {
      activations.add(
          Activation.of(app.hasStarted() ? Activation.Kind.SETUP : Activation.Kind.START, first));
    }
    // The top-level dlets and advice are the same on every path. If there is none, no handler runs.
    if (!ends.isEmpty()) {
      Handlers handlers =
          new Handlers(evaluator, spotlight, hasStarted, Environment.empty(ends.get(0).value()));
      List<AppHistory.Handler> descriptions = evaluator.context.input.app().history().handlers();
      for (int i = 0; i < app.handlers().size(); i++) {
        activations.addAll(handlers.of(app.handlers().get(i), descriptions.get(i)));
      }
    }
  }
}
