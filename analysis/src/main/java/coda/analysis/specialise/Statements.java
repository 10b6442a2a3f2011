package coda.analysis.specialise;

import static java.util.Objects.requireNonNull;

import coda.analysis.program.Location;
import coda.analysis.relevance.Subterms;
import coda.analysis.values.Compound;
import coda.analysis.values.Value;
import coda.lang.core.Binder;
import coda.lang.core.CoreExpr;
import coda.lang.core.CoreStatement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Evaluates blocks. After each statement, paths that agree on the variables that are still live are
 * joined.
 */
record Statements(Evaluator evaluator) {
  List<Path<Value>> block(CoreExpr.Block block, Environment environment, Location at) {
    List<Path<Environment>> paths = Path.of(at, environment);
    Map<Binder, Integer> lastUse = evaluator.relevance.lastUses(block);
    for (int i = 0; i < block.statements().size(); i++) {
      CoreStatement statement = block.statements().get(i);
      int done = i;
      paths = Path.then(paths, (from, before) -> run(statement, before, from));
      paths =
          limited(
              evaluator.program.join(
                  Path.map(
                      paths,
                      after -> after.keeping(binder -> lastUse.getOrDefault(binder, -1) > done))));
    }
    return Path.then(paths, (from, inside) -> evaluator.evaluate(block.result(), inside, from));
  }

  /**
   * Too many paths become one for each set of dlets, in which each variable that differs is merged.
   */
  private List<Path<Environment>> limited(List<Path<Environment>> paths) {
    if (paths.size() <= evaluator.known.maxPaths()) {
      return paths;
    }
    Map<Binder, Set<Value>> values = new HashMap<>();
    paths.forEach(
        path ->
            path.value()
                .variables()
                .forEach(
                    (binder, value) ->
                        values.computeIfAbsent(binder, key -> new LinkedHashSet<>()).add(value)));
    Map<Binder, Value> merged = new HashMap<>();
    values.forEach(
        (binder, all) ->
            all.forEach(
                value ->
                    merged.put(
                        binder,
                        all.size() == 1 ? value : evaluator.known.mergePoint(binder).add(value))));
    return evaluator.program.join(
        Path.map(paths, environment -> new Environment(merged, environment.dynamic())));
  }

  /** Runs a statement. Advice outlasts its block, so it is followed only at the top level. */
  List<Path<Environment>> run(CoreStatement statement, Environment environment, Location at) {
    if (statement instanceof CoreStatement.Do step) {
      return Path.map(evaluator.evaluate(step.value(), environment, at), unit -> environment);
    } else if (statement instanceof CoreStatement.Let let) {
      return Path.then(
          evaluator.evaluate(let.value(), environment, at),
          (from, value) ->
              Path.each(
                  from,
                  evaluator
                      .patterns
                      .match(let.pattern(), value, environment, let.value().span())
                      .matches()));
    } else if (statement instanceof CoreStatement.LetRec let) {
      return Path.of(at, recursive(let, environment));
    } else if (statement instanceof CoreStatement.LetGeneric let) {
      return run(let.definition(), environment, at);
    } else if (statement instanceof CoreStatement.Dlet dlet) {
      return Path.of(at, environment.under(bind(dlet, environment)));
    }
    throw evaluator.cannotFollow(((CoreStatement.Advise) statement).span(), "local advice");
  }

  private Environment recursive(CoreStatement.LetRec let, Environment environment) {
    List<CoreExpr> all = Subterms.of(let);
    Map<Binder, CodeUnit> members = new LinkedHashMap<>();
    let.bindings()
        .forEach(
            each ->
                members.put(
                    each.binder(), evaluator.known.closure(each.value(), all, environment)));
    Environment after = environment;
    for (Map.Entry<Binder, CodeUnit> member : members.entrySet()) {
      if (member.getValue().recursive.isEmpty() && !evaluator.globals.isTopLevel(let)) {
        member.getValue().recursive.putAll(members);
      }
      after = after.with(member.getKey(), member.getValue().closure(environment));
    }
    return after;
  }

  /**
   * A case that always holds hides the outer ones of its parameter. An equal case hides its outer
   * copy, which could add no run. That keeps the list finite in a recursion.
   */
  private Environment.Dynamic bind(CoreStatement.Dlet dlet, Environment environment) {
    Compound inner =
        evaluator.known.closure(dlet, Subterms.of(dlet), environment).closure(environment);
    boolean always = dlet.value().goal().literals().isEmpty();
    List<Compound> dlets = new ArrayList<>(List.of(inner));
    for (Compound outer : environment.dynamic().dlets()) {
      if (!outer.equals(inner) && !(always && dletOf(outer).parameter().equals(dlet.parameter()))) {
        dlets.add(outer);
      }
    }
    // The order among different parameters means nothing, so equal sets of cases are made equal
    // lists.
    dlets.sort(Comparator.comparing(each -> dletOf(each).parameter()));
    return environment.dynamic().withDlets(dlets);
  }

  static CoreStatement.Dlet dletOf(Compound closure) {
    return (CoreStatement.Dlet) requireNonNull(CodeUnit.of(closure)).source;
  }
}
