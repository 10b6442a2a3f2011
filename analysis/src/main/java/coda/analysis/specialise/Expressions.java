package coda.analysis.specialise;

import static java.util.Objects.requireNonNull;

import coda.analysis.logic.Formula;
import coda.analysis.program.Location;
import coda.analysis.relevance.Subterms;
import coda.analysis.values.Compound;
import coda.analysis.values.Shape;
import coda.analysis.values.Value;
import coda.lang.core.Binder;
import coda.lang.core.CoreExpr;
import coda.lang.core.CoreOperator;
import coda.lang.core.CoreVisitor;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Evaluates one expression from one location. It does data itself, and hands on all the rest. */
record Expressions(Evaluator evaluator, Environment environment, Location at)
    implements CoreVisitor<List<Path<Value>>> {
  private List<Path<Value>> value(Value value) {
    return Path.of(at, value);
  }

  /**
   * Evaluates the operands of an expression, and gives the cases of its value for each list of
   * theirs.
   */
  private List<Path<Value>> strict(CoreExpr expr, Function<List<Value>, List<Value>> operation) {
    return Path.then(
        evaluator.evaluateAll(Subterms.of(expr), environment, at),
        (from, operands) -> Path.each(from, operation.apply(operands)));
  }

  private List<Path<Value>> variable(CoreExpr expr) {
    Binder binder = requireNonNull(evaluator.relevance.definitions.variableOf(expr));
    Value local = environment.variables().get(binder);
    return local != null ? value(local) : evaluator.globals.read(binder, environment, at);
  }

  @Override
  public List<Path<Value>> visitLiteral(CoreExpr.Literal expr) {
    return value(Value.of(expr.value()));
  }

  @Override
  public List<Path<Value>> visitVariable(CoreExpr.Variable expr) {
    return variable(expr);
  }

  @Override
  public List<Path<Value>> visitInstantiate(CoreExpr.Instantiate expr) {
    return variable(expr);
  }

  @Override
  public List<Path<Value>> visitBuiltin(CoreExpr.Builtin expr) {
    return value(BuiltinCalls.valueOf(expr));
  }

  @Override
  public List<Path<Value>> visitLambda(CoreExpr.Lambda expr) {
    return closure(expr);
  }

  @Override
  public List<Path<Value>> visitVariation(CoreExpr.Variation expr) {
    return closure(expr);
  }

  private List<Path<Value>> closure(CoreExpr.Closure expr) {
    return value(evaluator.known.closure(expr, List.of(expr), environment).closure(environment));
  }

  @Override
  public List<Path<Value>> visitCall(CoreExpr.Call expr) {
    return evaluator.functions.call(expr, environment, at);
  }

  @Override
  public List<Path<Value>> visitBlock(CoreExpr.Block expr) {
    return evaluator.statements.block(expr, environment, at);
  }

  @Override
  public List<Path<Value>> visitIf(CoreExpr.If expr) {
    return evaluator.branches.conditional(expr, environment, at);
  }

  @Override
  public List<Path<Value>> visitMatch(CoreExpr.Match expr) {
    return evaluator.branches.match(expr, environment, at);
  }

  @Override
  public List<Path<Value>> visitOperation(CoreExpr.Operation expr) {
    if (expr.operator() == CoreOperator.TELL || expr.operator() == CoreOperator.RETRACT) {
      return evaluator.updates.update(expr, environment, at);
    }
    return strict(expr, operands -> new Operations(evaluator.known, expr).apply(operands));
  }

  @Override
  public List<Path<Value>> visitConstruct(CoreExpr.Construct expr) {
    return strict(
        expr, payload -> List.of(new Compound(new Shape.Variant(expr.constructor()), payload)));
  }

  @Override
  public List<Path<Value>> visitRecordOf(CoreExpr.RecordOf expr) {
    return strict(
        expr,
        values -> {
          NavigableMap<String, Value> fields = new TreeMap<>();
          expr.fields().forEach(field -> fields.put(field.label(), values.get(fields.size())));
          return List.of(Compound.record(fields));
        });
  }

  @Override
  public List<Path<Value>> visitSelect(CoreExpr.Select expr) {
    return strict(expr, operands -> onRecord(operands.get(0), fields -> fields.get(expr.label())));
  }

  @Override
  public List<Path<Value>> visitExtend(CoreExpr.Extend expr) {
    return strict(
        expr,
        operands ->
            onRecord(
                operands.get(0),
                fields -> {
                  fields.put(expr.field().label(), operands.get(1));
                  return Compound.record(fields);
                }));
  }

  @Override
  public List<Path<Value>> visitRemove(CoreExpr.Remove expr) {
    return strict(
        expr,
        operands ->
            onRecord(
                operands.get(0),
                fields -> {
                  fields.remove(expr.label());
                  return Compound.record(fields);
                }));
  }

  /** Nothing is known of a part of a record, or of a copy, if nothing is known of the record. */
  private List<Value> onRecord(
      Value record, Function<NavigableMap<String, Value>, @Nullable Value> operation) {
    List<Value> results = new ArrayList<>();
    for (Value member : evaluator.known.splitter.members(record)) {
      Value result =
          member instanceof Compound compound ? operation.apply(compound.fields()) : Value.Open.ANY;
      if (result != null) {
        results.add(result);
      }
    }
    return results;
  }

  @Override
  public List<Path<Value>> visitDispatch(CoreExpr.Dispatch expr) {
    return Path.then(
        evaluator.evaluateAll(Subterms.of(expr), environment, at),
        (from, operands) ->
            evaluator.dispatches.ofVariation(
                operands.get(0), operands.get(1), expr, environment, from));
  }

  @Override
  public List<Path<Value>> visitAdapt(CoreExpr.Adapt expr) {
    return evaluator.dispatches.inPlace(expr, environment, at);
  }

  @Override
  public List<Path<Value>> visitProceed(CoreExpr.Proceed expr) {
    return Path.then(
        variable(expr),
        (from, continuation) ->
            evaluator.dispatches.proceed(continuation, expr, environment, from));
  }

  @Override
  public List<Path<Value>> visitParameter(CoreExpr.Parameter expr) {
    return evaluator.dispatches.ofParameter(expr, environment, at);
  }

  @Override
  public List<Path<Value>> visitFor(CoreExpr.For expr) {
    return Path.map(evaluator.loops.run(expr, environment, at), any -> Compound.UNIT);
  }

  @Override
  public List<Path<Value>> visitFactOf(CoreExpr.FactOf expr) {
    return strict(expr, splices -> List.of(Updates.factOf(expr.atom(), splices)));
  }

  @Override
  public List<Path<Value>> visitRetractAll(CoreExpr.RetractAll expr) {
    return evaluator.updates.retractAll(expr, environment, at);
  }

  @Override
  public List<Path<Value>> visitScoped(CoreExpr.Scoped expr) {
    return evaluator.updates.scoped(expr, environment, at);
  }

  /**
   * An event changes no context. It matters only to the scheduler, if the app handles it itself.
   */
  @Override
  public List<Path<Value>> visitEmit(CoreExpr.Emit expr) {
    List<Path<Value>> paths = strict(expr, record -> List.of(Compound.UNIT));
    String event = expr.event().name();
    if (!evaluator.relevance.followedEvents.contains(event)) {
      return paths;
    }
    Formula queued = evaluator.queued.computeIfAbsent(event, key -> evaluator.program.newFlag());
    return Path.then(
        paths, (from, unit) -> Path.of(evaluator.program.set(from, queued, true), unit));
  }

  @Override
  public List<Path<Value>> visitPointcut(CoreExpr.Pointcut expr) {
    return value(
        new Compound(new AdviceRunner.Pointcut(expr.functions(), expr.allBut()), List.of()));
  }

  /** Types are not followed, so each test of one may go either way. */
  @Override
  public List<Path<Value>> visitTypeValue(CoreExpr.TypeValue expr) {
    return value(Value.Open.ANY);
  }
}
