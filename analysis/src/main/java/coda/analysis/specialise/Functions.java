package coda.analysis.specialise;

import coda.analysis.program.Location;
import coda.analysis.values.Compound;
import coda.analysis.values.Value;
import coda.context.Span;
import coda.lang.core.CoreExpr;
import java.util.ArrayList;
import java.util.List;

/** Evaluates calls. Functions are curried, so arguments are given one at a time. */
record Functions(Evaluator evaluator) {
  List<Path<Value>> call(CoreExpr.Call call, Environment environment, Location at) {
    List<Path<Value>> paths = evaluator.evaluate(call.function(), environment, at);
    for (int i = 0; i < call.arguments().size(); i++) {
      CoreExpr argument = call.arguments().get(i);
      boolean last = i == call.arguments().size() - 1;
      Procedures.Use use =
          new Procedures.Use(
              !last || evaluator.relevance.isWanted(call),
              last && evaluator.relevance.definitions.isTailCall(call));
      paths =
          Path.then(
              paths,
              (from, function) ->
                  Path.then(
                      evaluator.evaluate(argument, environment, from),
                      (here, value) ->
                          apply(function, value, call.span(), use, environment, here)));
      paths = last ? paths : evaluator.limited(paths, List.of(call.span(), i));
    }
    return paths;
  }

  private List<Path<Value>> apply(
      Value callee,
      Value argument,
      Span place,
      Procedures.Use use,
      Environment environment,
      Location at) {
    List<Path<Value>> results = new ArrayList<>();
    for (Value member : evaluator.known.splitter.members(callee)) {
      if (member.isUntyped()) {
        throw evaluator.cannotFollow(place, "this call");
      }
      if (member instanceof Compound function) {
        List<Value> values = new ArrayList<>(function.parts);
        values.add(argument);
        if (function.shape instanceof BuiltinCalls.Partial builtin) {
          results.addAll(Path.each(at, BuiltinCalls.apply(builtin, values, evaluator.known)));
        } else if (function.shape instanceof CodeUnit.Closure closure
            && closure.code().source instanceof CoreExpr.Lambda lambda) {
          int given = closure.arguments() + 1;
          results.addAll(
              given < lambda.parameters().size()
                  ? Path.of(at, new Compound(new CodeUnit.Closure(closure.code(), given), values))
                  : enter(
                      lambda,
                      closure.code().open(values, environment.dynamic()),
                      values.subList(values.size() - given, values.size()),
                      use,
                      at));
        }
      }
    }
    return results;
  }

  private List<Path<Value>> enter(
      CoreExpr.Lambda lambda,
      Environment closure,
      List<Value> arguments,
      Procedures.Use use,
      Location at) {
    return evaluator.relevance.definitions.isAdvised(lambda)
            && !closure.dynamic().advice().isEmpty()
        ? new AdviceRunner(evaluator, lambda, closure).around(arguments, at)
        : run(lambda, closure, arguments, use, at);
  }

  /** Runs the body of a function, without its advice. */
  List<Path<Value>> run(
      CoreExpr.Lambda lambda,
      Environment closure,
      List<Value> arguments,
      Procedures.Use use,
      Location at) {
    Environment inside = closure;
    for (int i = 0; i < arguments.size(); i++) {
      inside = inside.with(lambda.parameters().get(i), arguments.get(i));
    }
    return evaluator.procedures.invoke(
        lambda.body(), evaluator.relevance.definitions.nameOf(lambda), inside, use, at);
  }
}
