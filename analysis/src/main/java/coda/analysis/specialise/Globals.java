package coda.analysis.specialise;

import static java.util.Objects.requireNonNull;

import coda.analysis.logic.Formula;
import coda.analysis.program.Location;
import coda.analysis.values.Compound;
import coda.analysis.values.Value;
import coda.context.Span;
import coda.lang.core.Binder;
import coda.lang.core.CoreExpr;
import coda.lang.core.CoreStatement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The top-level variables, which the start defines and all handlers read.
 *
 * <p>If one can have several values, it has a flag for each. The start sets one of those for good,
 * so every later use sees the same value.
 */
final class Globals {
  private interface Runner {
    List<Path<Environment.Dynamic>> run(CoreStatement statement, Environment before, Location at);
  }

  private final Evaluator evaluator;

  /** The values of each variable, each with where the variable has it. */
  private final Map<Binder, Map<Value, Formula>> variables = new HashMap<>();

  private @Nullable CoreStatement declaring;
  private boolean seeksPastAdvice;

  Globals(Evaluator evaluator) {
    this.evaluator = evaluator;
  }

  boolean isTopLevel(CoreStatement statement) {
    return statement == declaring
        || (declaring instanceof CoreStatement.LetGeneric generic
            && statement == generic.definition());
  }

  List<Path<Value>> read(Binder binder, Environment environment, Location at) {
    List<Path<Value>> paths = new ArrayList<>();
    variables
        .getOrDefault(binder, Map.of(Value.Open.ANY, Formula.TRUE))
        .forEach(
            (value, where) ->
                paths.addAll(
                    evaluator.program.assume(
                        at, environment.isPast() ? Formula.TRUE : where, value)));
    return paths;
  }

  /** Returns the value of a variable if it has just one, and otherwise any. */
  Value peek(Binder binder) {
    Set<Value> values = variables.getOrDefault(binder, Map.of()).keySet();
    return values.size() == 1 ? values.iterator().next() : Value.Open.ANY;
  }

  /**
   * Runs some declarations. Returns the dlets and advice in force after them, unless they never
   * end.
   *
   * <p>Declarations that have run in the past are evaluated aside, and the program only chooses
   * among the values that they may have had.
   */
  List<Path<Environment.Dynamic>> declare(
      List<CoreStatement> declarations, Environment.Dynamic start, Location at) {
    return runEach(declarations, start, at, this::declare);
  }

  /**
   * Declares what has run in the past. Besides facts, a past {@code main} can have left only local
   * advice, which is not followed. So it is evaluated aside, to give up if it may have declared
   * any.
   */
  List<Path<Environment.Dynamic>> recall(AppCode code, Environment.Dynamic start, Location at) {
    Optional<Span> advice = code.pastLocalAdvice();
    seeksPastAdvice = advice.isPresent();
    List<Path<Environment.Dynamic>> ends = declare(code.past(), start, at);
    if (advice.isPresent()) {
      if (evaluator.context.input.app().isExpression()) {
        // An expression does not know the call of main that ran before it.
        throw evaluator.cannotFollow(advice.get(), "local advice");
      }
      for (Path<Environment.Dynamic> end : ends) {
        for (CoreExpr main : code.pastMain()) {
          evaluator.evaluate(main, Environment.empty(end.value()), ProgramWriter.scratch());
        }
      }
    }
    return ends;
  }

  /** Tells whether past code that gives no value must still be evaluated, for its advice. */
  boolean seeksPastAdvice() {
    return seeksPastAdvice;
  }

  private List<Path<Environment.Dynamic>> runEach(
      List<CoreStatement> declarations, Environment.Dynamic start, Location at, Runner runner) {
    List<Path<Environment.Dynamic>> paths = Path.of(at, start);
    for (CoreStatement statement : declarations) {
      declaring = statement;
      paths =
          evaluator.program.join(
              Path.then(
                  paths,
                  (from, dynamic) -> runner.run(statement, Environment.empty(dynamic), from)));
    }
    declaring = null;
    return paths;
  }

  private List<Path<Environment.Dynamic>> declare(
      CoreStatement statement, Environment before, Location at) {
    Location from = before.isPast() ? ProgramWriter.scratch() : at;
    List<Path<Environment>> ends = run(statement, before, from);
    for (Path<Environment> end : ends) {
      end.value()
          .variables()
          .forEach(
              (binder, value) ->
                  variables
                      .computeIfAbsent(binder, key -> new LinkedHashMap<>())
                      .put(value, Formula.TRUE));
    }
    List<Binder> several =
        ends.stream()
            .limit(1)
            .flatMap(end -> end.value().variables().keySet().stream())
            .filter(binder -> valuesOf(binder).size() > 1)
            .sorted(Comparator.comparingInt(binder -> binder.span().start()))
            .toList();
    several.forEach(
        binder -> valuesOf(binder).replaceAll((value, always) -> evaluator.program.newFlag()));
    return Path.then(
        ends,
        (end, after) -> {
          Location last = before.isPast() ? at : end;
          for (Binder binder : several) {
            last =
                evaluator.program.set(
                    last,
                    requireNonNull(valuesOf(binder).get(after.variables().get(binder))),
                    true);
          }
          return Path.of(last, after.dynamic());
        });
  }

  /**
   * Runs declarations again that have run in the past. Their variables may have any value that they
   * could then.
   */
  List<Path<Environment.Dynamic>> rerun(
      List<CoreStatement> declarations, Environment.Dynamic start, Location at) {
    return runEach(
        declarations,
        start,
        at,
        (statement, before, from) -> Path.map(run(statement, before, from), Environment::dynamic));
  }

  /** Returns the flags by which the variables have their values. */
  List<Formula> flags() {
    return variables.values().stream()
        .flatMap(values -> values.values().stream())
        .filter(flag -> !flag.isConstant())
        .sorted(Comparator.comparingInt(flag -> flag.variable))
        .toList();
  }

  private List<Path<Environment>> run(CoreStatement statement, Environment before, Location at) {
    return statement instanceof CoreStatement.Advise advice
        ? advise(advice, before, at)
        : evaluator.statements.run(statement, before, at);
  }

  private Map<Value, Formula> valuesOf(Binder binder) {
    return requireNonNull(variables.get(binder));
  }

  /**
   * Advice is in force as a closure whose one part is its pointcut. If that can vary, it is any.
   */
  private List<Path<Environment>> advise(
      CoreStatement.Advise advice, Environment before, Location at) {
    List<Path<Value>> pointcuts =
        evaluator.evaluate(advice.pointcut(), before, ProgramWriter.scratch());
    CodeUnit code = evaluator.known.closure(advice, List.of(), before);
    List<Compound> all = new ArrayList<>(before.dynamic().advice());
    all.add(
        new Compound(
            new CodeUnit.Closure(code, 1),
            List.of(pointcuts.size() == 1 ? pointcuts.get(0).value() : Value.Open.ANY)));
    return Path.of(at, before.under(before.dynamic().withAdvice(all)));
  }
}
