package coda.analysis.specialise;

import coda.analysis.ground.CartesianProduct;
import coda.analysis.model.ScopedUpdates;
import coda.analysis.program.FactUpdate;
import coda.analysis.program.Location;
import coda.analysis.values.Compound;
import coda.analysis.values.Shape;
import coda.analysis.values.Value;
import coda.context.Span;
import coda.context.syntax.Atom;
import coda.context.syntax.Constant;
import coda.context.syntax.Predicate;
import coda.context.syntax.Term;
import coda.lang.core.CoreExpr;
import coda.lang.core.CoreOperator;
import coda.lang.history.AbstractValue;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;

/** Evaluates {@code tell}, {@code retract}, {@code with} and {@code without}. */
record Updates(Evaluator evaluator) {
  /** Returns a fact as a value. A wildcard is any value here. */
  static Compound factOf(Atom atom, List<Value> splices) {
    List<Value> columns = new ArrayList<>();
    for (Term argument : atom.arguments()) {
      if (argument instanceof Term.Splice splice) {
        columns.add(splices.get(splice.index()));
      } else {
        columns.add(
            argument instanceof Term.Value value && !(value.constant() instanceof Constant.Decimal)
                ? Value.of(value.constant().toJava())
                : Value.Open.ANY);
      }
    }
    return new Compound(new Shape.FactOf(atom.predicate()), columns);
  }

  List<Path<Value>> update(CoreExpr.Operation update, Environment environment, Location at) {
    boolean tell = update.operator() == CoreOperator.TELL;
    return Path.then(
        evaluator.evaluate(update.operands().get(0), environment, at),
        (from, fact) ->
            make(changes(tell, fact, column -> false, update.span(), environment), from));
  }

  List<Path<Value>> retractAll(CoreExpr.RetractAll retract, Environment environment, Location at) {
    IntPredicate isWildcard =
        column -> retract.atom().arguments().get(column) instanceof Term.Wildcard;
    return Path.then(
        evaluator.evaluateAll(retract.splices(), environment, at),
        (from, splices) ->
            make(
                changes(
                    false,
                    factOf(retract.atom(), splices),
                    isWildcard,
                    retract.span(),
                    environment),
                from));
  }

  private List<Path<Value>> make(List<Optional<FactUpdate>> changes, Location at) {
    return Path.then(
        Path.each(at, changes),
        (from, change) ->
            Path.of(
                change.isEmpty()
                    ? from
                    : evaluator.program.assign(
                        from, evaluator.context.appFacts.assignmentOf(change.get())),
                Compound.UNIT));
  }

  /**
   * The body is one procedure, which is called once for each thing that may have to be restored.
   */
  List<Path<Value>> scoped(CoreExpr.Scoped scoped, Environment environment, Location at) {
    Procedures.Use use = new Procedures.Use(evaluator.relevance.isWanted(scoped), false);
    Function<Location, List<Path<Value>>> body =
        from ->
            evaluator.procedures.invoke(scoped.body(), Optional.empty(), environment, use, from);
    List<Path<Value>> results = new ArrayList<>();
    for (Path<Value> fact : evaluator.evaluate(scoped.fact(), environment, at)) {
      for (Optional<FactUpdate> enter :
          changes(scoped.tell(), fact.value(), column -> false, scoped.span(), environment)) {
        if (enter.isEmpty() || !isKnown(enter.get().opposite())) {
          results.addAll(body.apply(fact.at()));
          continue;
        }
        for (ScopedUpdates.Way way :
            ScopedUpdates.byPresence(
                enter.get(), evaluator.context.appFacts, evaluator.context.formulas)) {
          List<Path<Value>> ends =
              Path.then(
                  evaluator.program.assume(fact.at(), way.guard(), way),
                  (from, any) -> body.apply(evaluator.program.assign(from, way.enter())));
          results.addAll(
              Path.then(
                  ends,
                  (end, value) -> Path.of(evaluator.program.assign(end, way.leave()), value)));
        }
      }
    }
    return results;
  }

  /**
   * Returns each update that a fact may stand for. An empty one makes no difference to this round's
   * program.
   */
  private List<Optional<FactUpdate>> changes(
      boolean tell, Value value, IntPredicate isWildcard, Span place, Environment environment) {
    Set<Optional<FactUpdate>> changes = new LinkedHashSet<>();
    for (Value member : evaluator.known.splitter.members(value)) {
      if (environment.isPast()) {
        changes.add(Optional.empty());
      } else if (member.isUntyped()) {
        throw evaluator.cannotFollow(place, "this fact");
      } else if (member instanceof Compound fact && fact.shape instanceof Shape.FactOf shape) {
        if (!evaluator.known.columns.isTracked(shape.predicate())) {
          changes.add(Optional.empty());
          continue;
        }
        for (List<Object> columns :
            CartesianProduct.of(columnsOf(shape.predicate(), fact.parts, isWildcard))) {
          changes.add(
              Optional.of(new FactUpdate(tell, shape.predicate(), columns, place))
                  .filter(this::isKnown));
        }
      }
    }
    return List.copyOf(changes);
  }

  private List<List<Object>> columnsOf(
      Predicate predicate, List<Value> values, IntPredicate isWildcard) {
    Columns columns = evaluator.known.columns;
    List<List<Object>> options = new ArrayList<>();
    long count = 1;
    for (int i = 0; i < values.size(); i++) {
      List<Object> cases =
          isWildcard.test(i)
              ? List.of(AbstractValue.Open.ALL)
              : evaluator.known.classify(
                  values.get(i),
                  columns.cuts.spliced(columns.familyOf(predicate, i)),
                  columns.typeOf(predicate, i));
      boolean fits = count * cases.size() <= evaluator.known.limits.cases();
      count *= fits ? cases.size() : 1;
      options.add(fits ? cases : List.of(AbstractValue.Open.COMPUTED));
    }
    return options;
  }

  /** Tells whether this round's encoding has an update. If not, the next round's will. */
  boolean isKnown(FactUpdate update) {
    boolean known = evaluator.context.appFacts.knows(update);
    if (!known) {
      evaluator.known.updates.add(update);
      evaluator.known.rounds.needAnother();
    }
    return known;
  }
}
