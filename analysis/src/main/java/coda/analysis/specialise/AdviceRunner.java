package coda.analysis.specialise;

import static java.util.Objects.requireNonNull;

import coda.analysis.program.Location;
import coda.analysis.values.Compound;
import coda.analysis.values.Shape;
import coda.analysis.values.Value;
import coda.context.Span;
import coda.lang.core.CoreExpr;
import coda.lang.core.CorePattern;
import coda.lang.core.CoreStatement;
import coda.lang.core.JoinPoint;
import coda.lang.history.Equation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Runs one call of a function with the advice that is in force. Its types and its stack are not
 * followed.
 */
record AdviceRunner(Evaluator evaluator, CoreExpr.Lambda function, Environment closure) {
  /** The shape of a pointcut, which has no parts. */
  record Pointcut(Set<Span> functions, boolean allBut) implements Shape {}

  static Value except(Value kept, Value removed) {
    if (!(kept instanceof Compound a
        && a.shape instanceof Pointcut left
        && removed instanceof Compound b
        && b.shape instanceof Pointcut right)) {
      return Value.Open.ANY;
    }
    boolean allBut = left.allBut && !right.allBut;
    Set<Span> functions =
        Stream.concat(left.functions.stream(), right.functions.stream())
            .filter(id -> (has(left, id) && !has(right, id)) != allBut)
            .collect(Collectors.toSet());
    return new Compound(new Pointcut(functions, allBut), List.of());
  }

  private static boolean has(Pointcut pointcut, Span function) {
    return pointcut.functions.contains(function) != pointcut.allBut;
  }

  /** Advice takes several arguments as one tuple. */
  List<Path<Value>> around(List<Value> arguments, Location at) {
    int arity = arguments.size();
    List<Path<Value>> advised =
        fire(false, Path.of(at, arity == 1 ? arguments.get(0) : Compound.tuple(arguments)));
    return fire(
        true,
        Path.then(
            advised,
            (from, argument) ->
                Path.then(
                    Path.each(from, spread(argument, arity)),
                    (here, each) ->
                        evaluator.functions.run(
                            function, closure, each, Procedures.Use.FOR_RESULT, here))));
  }

  private List<List<Value>> spread(Value argument, int arity) {
    if (arity == 1) {
      return List.of(List.of(argument));
    }
    return evaluator.known.splitter.members(argument).stream()
        .map(
            member ->
                member instanceof Compound tuple && tuple.parts.size() == arity
                    ? tuple.parts
                    : Collections.nCopies(arity, Value.Open.ANY))
        .toList();
  }

  /**
   * Passes a value through each piece of advice in turn. The last part of its closure is its
   * pointcut.
   */
  private List<Path<Value>> fire(boolean after, List<Path<Value>> start) {
    List<Path<Value>> paths = evaluator.program.join(start);
    for (Compound each : closure.dynamic().advice()) {
      CodeUnit code = requireNonNull(CodeUnit.of(each));
      CoreStatement.Advise advice = (CoreStatement.Advise) code.source;
      Pointcut pointcut =
          each.parts.get(each.parts.size() - 1) instanceof Compound value
                  && value.shape instanceof Pointcut known
              ? known
              : null;
      if (advice.after() == after && (pointcut == null || has(pointcut, joinPoint().id()))) {
        Environment inside = code.open(each.parts, closure.dynamic().withAdvice(List.of()));
        boolean mayPassBy =
            pointcut == null
                || (advice.call() instanceof CorePattern.Call call && call.testsType());
        List<Path<Value>> next = new ArrayList<>(mayPassBy ? paths : List.of());
        next.addAll(Path.then(paths, (at, value) -> run(advice, inside, value, at)));
        paths = evaluator.limited(next, advice.body().goal().span());
      }
    }
    return paths;
  }

  private List<Path<Value>> run(
      CoreStatement.Advise advice, Environment inside, Value value, Location at) {
    CorePattern.Call call = (CorePattern.Call) advice.call();
    CorePattern pattern = new CorePattern.Tuple(List.of(call.value(), call.name(), advice.stack()));
    Span place = advice.body().body().span();
    Patterns.Outcome match =
        evaluator.patterns.match(
            pattern,
            Compound.tuple(List.of(value, Value.of(joinPoint().name()), Value.Open.ANY)),
            inside,
            place);
    List<Path<Value>> results = new ArrayList<>(match.mayMiss() ? Path.of(at, value) : List.of());
    for (Environment bound : match.matches()) {
      Dispatches.Selected selected =
          evaluator.dispatches.select(
              List.of(new Goals.Candidate(advice.body(), bound)), null, bound, at);
      results.addAll(Path.map(selected.missed(), any -> value));
      results.addAll(
          Path.then(
              selected.chosen(),
              (from, chosen) ->
                  evaluator.procedures.invoke(
                      advice.body().body(),
                      Optional.of(Equation.ADVICE + advice.span()),
                      chosen.environment(),
                      Procedures.Use.FOR_RESULT,
                      from)));
    }
    return results;
  }

  private JoinPoint joinPoint() {
    return requireNonNull(function.joinPoint());
  }
}
