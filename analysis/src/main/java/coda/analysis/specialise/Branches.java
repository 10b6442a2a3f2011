package coda.analysis.specialise;

import coda.analysis.ground.ValueRegion;
import coda.analysis.program.Location;
import coda.analysis.values.Compound;
import coda.analysis.values.Origin;
import coda.analysis.values.ScalarOperations;
import coda.analysis.values.Value;
import coda.analysis.values.ValueComparisons;
import coda.lang.code.Symbol;
import coda.lang.core.Binder;
import coda.lang.core.CoreExpr;
import coda.lang.core.CoreOperator;
import coda.lang.core.CorePattern;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.function.BiFunction;

/**
 * Evaluates {@code if} and {@code match}. A branch that a value rules out is left out. Within a
 * branch, the variables that were tested are narrowed: under {@code n < 5}, {@code n + 1} is at
 * most 5.
 */
record Branches(Evaluator evaluator) {
  /** The outcome of a condition, and what is known once it has come out so. */
  private record Tested(boolean holds, Environment environment) {}

  List<Path<Value>> conditional(CoreExpr.If choice, Environment environment, Location at) {
    return conditional(
        choice, environment, at, (body, path) -> evaluator.evaluate(body, path.value(), path.at()));
  }

  private <T> List<Path<T>> conditional(
      CoreExpr.If choice,
      Environment environment,
      Location at,
      BiFunction<CoreExpr, Path<Environment>, List<Path<T>>> run) {
    List<Path<T>> results = new ArrayList<>();
    List<Path<Environment>> open = Path.of(at, environment);
    for (CoreExpr.Branch branch : choice.branches()) {
      List<Path<Tested>> tested =
          Path.then(open, (from, before) -> test(branch.condition(), before, from));
      where(true, tested, environment)
          .forEach(path -> results.addAll(run.apply(branch.body(), path)));
      open = where(false, tested, environment);
    }
    open.forEach(path -> results.addAll(run.apply(choice.otherwise(), path)));
    return results;
  }

  /**
   * Returns the paths with one outcome. If they know different things, they go on as one that knows
   * less.
   */
  private List<Path<Environment>> where(
      boolean holds, List<Path<Tested>> tested, Environment before) {
    List<Path<Environment>> paths =
        evaluator.program.join(
            Path.then(
                tested,
                (at, each) -> each.holds == holds ? Path.of(at, each.environment) : List.of()));
    return paths.size() > 1 ? evaluator.program.join(Path.map(paths, narrowed -> before)) : paths;
  }

  private List<Path<Tested>> test(CoreExpr condition, Environment environment, Location at) {
    if (condition instanceof CoreExpr.If choice) {
      return conditional(
          choice, environment, at, (body, path) -> test(body, path.value(), path.at()));
    }
    if (condition instanceof CoreExpr.Call call
        && call.function() instanceof CoreExpr.Builtin builtin
        && builtin.symbol().equals(new Symbol.Primitive("not", 1))) {
      return Path.map(
          test(call.arguments().get(0), environment, at),
          tested -> new Tested(!tested.holds, tested.environment));
    }
    return Path.then(
        evaluator.evaluate(condition, environment, at),
        (from, value) -> {
          List<Tested> outcomes = new ArrayList<>();
          List<Value> forms = evaluator.known.splitter.tested(value, condition.span());
          for (boolean holds : List.of(true, false)) {
            if (forms.stream()
                .anyMatch(
                    form ->
                        form instanceof Value.Open
                            || (form instanceof Value.Known known
                                && known.value().equals(holds)))) {
              outcomes.add(new Tested(holds, assume(condition, holds, environment)));
            }
          }
          return Path.each(from, outcomes);
        });
  }

  private Environment assume(CoreExpr condition, boolean holds, Environment environment) {
    int accepted =
        condition instanceof CoreExpr.Operation operation
            ? ValueComparisons.accepted(operation.operator())
            : 0;
    if (accepted == 0) {
      return replace(condition, Value.of(holds), environment);
    }
    int orders = holds ? accepted : ValueComparisons.complement(accepted);
    CoreExpr left = ((CoreExpr.Operation) condition).operands().get(0);
    CoreExpr right = ((CoreExpr.Operation) condition).operands().get(1);
    Value a = peek(left, environment);
    Value b = peek(right, environment);
    Environment narrowed = replace(left, ValueComparisons.narrow(a, orders, b), environment);
    return replace(
        right, ValueComparisons.narrow(b, ValueComparisons.mirrored(orders), a), narrowed);
  }

  /** Returns the value of a literal, a variable or a field of one, and otherwise any value. */
  private Value peek(CoreExpr expr, Environment environment) {
    if (expr instanceof CoreExpr.Literal literal) {
      return Value.of(literal.value());
    } else if (expr instanceof CoreExpr.Variable variable) {
      return environment
          .variables()
          .getOrDefault(variable.binder(), evaluator.globals.peek(variable.binder()));
    } else if (expr instanceof CoreExpr.Select select
        && peek(select.record(), environment) instanceof Compound record) {
      return record.fields().getOrDefault(select.label(), Value.Open.ANY);
    } else if (expr instanceof CoreExpr.Operation negation
        && negation.operator() == CoreOperator.NEGATE) {
      return ScalarOperations.negate(peek(negation.operands().get(0), environment), Origin.NOWHERE);
    }
    return Value.Open.ANY;
  }

  /**
   * Gives a local variable, or a field of one, a narrower value. Any other expression is left
   * alone.
   */
  private Environment replace(CoreExpr expr, Value value, Environment environment) {
    if (expr instanceof CoreExpr.Variable variable
        && environment.variables().containsKey(variable.binder())) {
      return environment.with(variable.binder(), value);
    } else if (expr instanceof CoreExpr.Select select
        && peek(select.record(), environment) instanceof Compound record) {
      NavigableMap<String, Value> fields = record.fields();
      return fields.replace(select.label(), value) == null
          ? environment
          : replace(select.record(), Compound.record(fields), environment);
    }
    return environment;
  }

  List<Path<Value>> match(CoreExpr.Match match, Environment environment, Location at) {
    List<List<Path<Environment>>> entries =
        match.arms().stream().<List<Path<Environment>>>map(arm -> new ArrayList<>()).toList();
    for (Path<Value> subject : evaluator.evaluate(match.subject(), environment, at)) {
      for (Value form : evaluator.known.splitter.tested(subject.value(), match.span())) {
        boolean open = true;
        for (int i = 0; i < entries.size() && open; i++) {
          CoreExpr.Arm arm = match.arms().get(i);
          Value narrowed =
              arm.pattern() instanceof CorePattern.Literal literal
                  ? ValueComparisons.narrow(form, ValueRegion.EQUAL, Value.of(literal.value()))
                  : form;
          Patterns.Outcome outcome =
              evaluator.patterns.match(
                  arm.pattern(),
                  form,
                  replace(match.subject(), narrowed, environment),
                  match.span());
          Set<Binder> used = evaluator.relevance.uses(arm.body());
          entries
              .get(i)
              .addAll(
                  Path.each(
                      subject.at(),
                      outcome.matches().stream()
                          .map(bound -> bound.keeping(used::contains))
                          .toList()));
          open = outcome.mayMiss();
        }
      }
    }
    List<Path<Value>> results = new ArrayList<>();
    for (int i = 0; i < entries.size(); i++) {
      CoreExpr body = match.arms().get(i).body();
      results.addAll(
          Path.then(
              evaluator.program.join(entries.get(i)),
              (from, bound) -> evaluator.evaluate(body, bound, from)));
    }
    return results;
  }
}
