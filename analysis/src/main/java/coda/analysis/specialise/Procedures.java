package coda.analysis.specialise;

import static java.util.Objects.requireNonNull;

import coda.analysis.ground.CartesianProduct;
import coda.analysis.logic.Formula;
import coda.analysis.program.Location;
import coda.analysis.program.Procedure;
import coda.analysis.values.Value;
import coda.lang.core.CoreExpr;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Polyvariant specialisation: a body gets one procedure for each list of values that it is run
 * with.
 *
 * <p>A Boolean program has no results. So a procedure that can return several values sets a flag
 * for the one that it does, and its caller tests and clears that flag. A call of a function by
 * itself, in tail position, is a jump within one procedure.
 */
final class Procedures {
  /** A body, the values of its variables, and what it inherits. */
  record Call(CodeUnit code, List<Value> values, Environment.Dynamic dynamic, boolean wanted) {}

  /** Whether a caller wants the result, and whether it has nothing left to do. */
  record Use(boolean wanted, boolean tail) {
    static final Use FOR_EFFECT = new Use(false, false);
    static final Use FOR_RESULT = new Use(true, false);
  }

  /** The procedure for one call. */
  private static final class Instance {
    final Call call;
    final Procedure procedure;
    final Recursion recursion;

    /** Where the body starts for this call, and for each tail call that it leads to. */
    final Map<Call, Location> labels = new HashMap<>();

    final Deque<Call> unevaluated = new ArrayDeque<>();
    final Map<Value, Formula> flags = new HashMap<>();

    /** Null while the body is under way. */
    @Nullable List<Value> results;

    /** What a call that has led back here was told that it returns. Null if there was none. */
    @Nullable List<Value> assumed;

    /** Whether it leads to a call that leads back to itself. */
    boolean isRecursive;

    Instance(Call call, Procedure procedure, Recursion recursion) {
      this.call = call;
      this.procedure = procedure;
      this.recursion = recursion;
    }
  }

  private final Evaluator evaluator;
  private final Map<Call, Instance> instances = new HashMap<>();
  private final Map<CodeUnit, Deque<Recursion>> recursions = new HashMap<>();
  private final Deque<Instance> underWay = new ArrayDeque<>();
  private int recursiveCalls;

  Procedures(Evaluator evaluator) {
    this.evaluator = evaluator;
  }

  /** Returns a count that grows with each call that may lead into a recursion. */
  int recursiveCalls() {
    return recursiveCalls;
  }

  /** Calls the procedure for a body in an environment, and makes it first if it is new. */
  List<Path<Value>> invoke(
      CoreExpr body, Optional<String> name, Environment environment, Use use, Location at) {
    boolean wanted = use.wanted && evaluator.relevance.isWanted(body);
    boolean acts = evaluator.relevance.acts(body);
    if (!wanted && !acts) {
      return Path.of(at, Value.Open.ANY);
    }
    CodeUnit code = evaluator.known.body(body, environment);
    Environment.Dynamic dynamic =
        acts ? environment.dynamic() : Environment.Dynamic.of(environment.dynamic().mode());
    Call call = new Call(code, code.capture(environment), dynamic, wanted);

    Instance current = underWay.peek();
    if (use.tail
        && current != null
        && current.call.code == code
        && current.procedure == at.procedure) {
      jump(current, new Call(code, call.values, dynamic, current.call.wanted), at);
      return List.of();
    }
    Instance instance = instances.get(call);
    if (instance == null) {
      Deque<Recursion> active = recursions.computeIfAbsent(code, key -> new ArrayDeque<>());
      Optional<Recursion> outer = Recursion.continuedBy(call, active);
      Call general = outer.map(recursion -> recursion.generalise(call)).orElse(call);
      instance = instances.get(general);
      if (instance == null) {
        instance =
            new Instance(
                general,
                new Procedure(name),
                outer.orElseGet(() -> new Recursion(call, evaluator.known)));
        build(instance, outer.isEmpty() ? active : new ArrayDeque<>());
      }
    }
    return returnFrom(instance, acts, at);
  }

  private void jump(Instance instance, Call call, Location from) {
    Call target = instance.labels.containsKey(call) ? call : instance.recursion.generalise(call);
    evaluator.program.jump(from, label(instance, target));
  }

  private Location label(Instance instance, Call call) {
    return instance.labels.computeIfAbsent(
        call,
        key -> {
          instance.unevaluated.add(call);
          return evaluator.program.location(instance.procedure);
        });
  }

  /** Takes the recursions that are under way, to which the instance's own is added meanwhile. */
  private void build(Instance instance, Deque<Recursion> active) {
    instances.put(instance.call, instance);
    underWay.push(instance);
    active.push(instance.recursion);
    int before = recursiveCalls;
    evaluator.program.jump(instance.procedure.entry, label(instance, instance.call));
    List<Path<Value>> ends = new ArrayList<>();
    while (!instance.unevaluated.isEmpty()) {
      Call call = instance.unevaluated.remove();
      List<Path<Environment>> entries =
          Path.each(requireNonNull(instance.labels.get(call)), environmentsOf(call));
      ends.addAll(
          Path.then(
              entries,
              (at, environment) ->
                  evaluator.evaluate((CoreExpr) call.code.source, environment, at)));
    }
    active.pop();
    underWay.pop();
    instance.labels.clear();
    instance.isRecursive = recursiveCalls != before;
    finish(
        instance,
        instance.call.wanted
            ? evaluator.limited(ends, instance.recursion.kind)
            : evaluator.program.joinAll(ends));
  }

  /** A merged argument is one of its members for the whole call, unless there are too many. */
  private List<Environment> environmentsOf(Call call) {
    List<List<Value>> options = new ArrayList<>();
    long count = 1;
    for (Value value : call.values) {
      List<Value> members = evaluator.known.splitter.members(value);
      boolean fits = count * members.size() <= evaluator.known.maxPaths();
      count *= fits ? members.size() : 1;
      options.add(fits ? members : List.of(value));
    }
    return CartesianProduct.of(options).stream()
        .map(values -> call.code.open(values, call.dynamic))
        .toList();
  }

  private void finish(Instance instance, List<Path<Value>> ends) {
    List<Path<Value>> returned = ends;
    List<Value> results = ends.stream().map(Path::value).toList();
    if (instance.assumed != null && instance.call.wanted) {
      returned = Path.map(ends, resultsOf(instance)::add);
      results = instance.assumed;
    }
    instance.results = results;
    if (evaluator.program.acts(instance.procedure)) {
      for (Path<Value> end : returned) {
        Location last =
            results.size() > 1
                ? evaluator.program.set(end.at(), flagOf(instance, end.value()), true)
                : end.at();
        evaluator.program.jump(last, instance.procedure.exit);
      }
      instance.procedure.layOut(location -> {});
    }
  }

  private RecursiveResults resultsOf(Instance instance) {
    return evaluator.known.recursiveResults.computeIfAbsent(
        instance.call, key -> new RecursiveResults(evaluator.known, instance.recursion.kind));
  }

  private Formula flagOf(Instance instance, Value result) {
    return instance.flags.computeIfAbsent(result, key -> evaluator.program.newFlag());
  }

  /** A procedure that only computes is not called: its results are a free choice of the caller. */
  private List<Path<Value>> returnFrom(Instance instance, boolean mayAct, Location at) {
    List<Value> results = instance.results;
    boolean isCalled = results == null ? mayAct : evaluator.program.acts(instance.procedure);
    recursiveCalls += isCalled && (results == null || instance.isRecursive) ? 1 : 0;
    if (results == null) {
      if (instance.assumed == null) {
        instance.assumed =
            instance.call.wanted ? resultsOf(instance).values() : List.of(Value.Open.ANY);
      }
      results = instance.assumed;
      if (isCalled) {
        evaluator.program.keep(instance.procedure);
      }
    }
    if (!isCalled) {
      return Path.each(at, results);
    }
    Location back = evaluator.program.call(at, instance.procedure);
    if (results.size() < 2) {
      return Path.each(back, results);
    }
    List<Path<Value>> paths = new ArrayList<>();
    for (Value result : results) {
      Formula flag = flagOf(instance, result);
      paths.addAll(
          Path.then(
              evaluator.program.assume(back, flag, result),
              (taken, value) -> Path.of(evaluator.program.set(taken, flag, false), value)));
    }
    return paths;
  }
}
