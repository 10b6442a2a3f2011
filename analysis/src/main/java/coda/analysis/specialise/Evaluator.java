package coda.analysis.specialise;

import coda.analysis.logic.Formula;
import coda.analysis.logic.OverBudgetException;
import coda.analysis.logic.VerificationBudget;
import coda.analysis.model.ContextEncoding;
import coda.analysis.program.Location;
import coda.analysis.relevance.Relevance;
import coda.analysis.values.Value;
import coda.context.Span;
import coda.lang.core.CoreExpr;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;

/**
 * One round of partial evaluation. It holds the parts that evaluate each kind of code, which call
 * one another.
 */
final class Evaluator {
  final Knowledge known;
  final Relevance relevance;
  final ContextEncoding context;
  final VerificationBudget budget;
  final ProgramWriter program;
  final Globals globals = new Globals(this);
  final Procedures procedures = new Procedures(this);
  final Functions functions = new Functions(this);
  final Statements statements = new Statements(this);
  final Branches branches = new Branches(this);
  final Patterns patterns = new Patterns(this);
  final Goals goals = new Goals(this);
  final Dispatches dispatches = new Dispatches(this);
  final Loops loops = new Loops(this);
  final Updates updates = new Updates(this);

  /** For each followed event, the flag that says that the app has emitted it. */
  final Map<String, Formula> queued = new HashMap<>();

  private final Runnable step;

  /** Takes what counts each step of evaluation. */
  Evaluator(Knowledge known, ContextEncoding context, VerificationBudget budget, Runnable step) {
    this.known = known;
    this.relevance = known.relevance;
    this.context = context;
    this.budget = budget;
    this.program = new ProgramWriter(context, budget);
    this.step = step;
  }

  /** Evaluates an expression from a location. Returns one path for each value that it can have. */
  List<Path<Value>> evaluate(CoreExpr expr, Environment environment, Location at) {
    step.run();
    boolean wanted = relevance.isWanted(expr);
    if (!wanted && !relevance.acts(expr)) {
      return Path.of(at, Value.Open.ANY);
    }
    List<Path<Value>> paths = new Expressions(this, environment, at).visit(expr);
    return wanted ? limited(paths, expr.span()) : program.joinAll(paths);
  }

  /** Joins some paths, and merges their values at a point if there are too many. */
  List<Path<Value>> limited(List<Path<Value>> paths, Object point) {
    List<Path<Value>> joined = program.join(paths);
    return joined.size() <= known.maxPaths()
        ? joined
        : program.join(Path.map(joined, known.mergePoint(point)::add));
  }

  /** Evaluates expressions from left to right. Returns one path for each list of values. */
  List<Path<List<Value>>> evaluateAll(
      List<CoreExpr> expressions, Environment environment, Location at) {
    List<Path<List<Value>>> paths = Path.of(at, new ArrayList<>());
    for (CoreExpr expr : expressions) {
      paths =
          Path.then(paths, (from, values) -> appended(values, evaluate(expr, environment, from)));
      if (paths.size() > known.maxPaths()) {
        paths = mergeColumns(paths, index -> expressions.get(index).span());
      }
    }
    return paths;
  }

  /** Each path owns its list, so a list is copied only where the path forks. */
  private static List<Path<List<Value>>> appended(List<Value> values, List<Path<Value>> next) {
    return Path.map(
        next,
        value -> {
          List<Value> longer = next.size() == 1 ? values : new ArrayList<>(values);
          longer.add(value);
          return longer;
        });
  }

  /** Makes one path of several, by merging their values at each position where they differ. */
  List<Path<List<Value>>> mergeColumns(List<Path<List<Value>>> paths, IntFunction<Object> point) {
    List<Value> merged = new ArrayList<>(paths.get(0).value());
    for (int i = 0; i < merged.size(); i++) {
      int column = i;
      Set<Value> values =
          paths.stream()
              .map(path -> path.value().get(column))
              .collect(Collectors.toCollection(LinkedHashSet::new));
      if (values.size() > 1) {
        values.forEach(
            value -> merged.set(column, known.mergePoint(point.apply(column)).add(value)));
      }
    }
    return Path.map(program.joinAll(paths), any -> merged);
  }

  /** Gives up on this model, at a value that should be code or a fact and is not known. */
  OverBudgetException cannotFollow(Span place, String what) {
    return budget.cannotFollow(place, what, "pass functions, variations and facts in simpler ways");
  }
}
