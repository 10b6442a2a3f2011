package coda.analysis.model;

import coda.analysis.cfg.CfgNode;
import coda.analysis.cfg.ControlFlowGraph;
import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.VerificationBudget;
import coda.lang.history.AppHistory;
import coda.lang.history.Case;
import coda.lang.history.DletEnvironment;
import coda.lang.history.Equation;
import coda.lang.history.History;
import coda.lang.history.Variation;
import coda.support.GraphAlgorithms;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Unfolds a history expression into procedures, one for each set of dlets that an equation can run
 * under.
 */
final class ProcedureBuilder {
  private static final int MAX_LOCATIONS = 2_000_000;

  private record Key(CfgNode entry, DletEnvironment dlets) {}

  private final ControlFlowGraph flow;
  private final boolean coarse;
  private final AppFacts facts;
  private final CaseEncoder selector;
  private final DispatchEncoder dispatcher;
  private final ScopedUpdates scopes;
  private final FormulaFactory formulas;
  private final VerificationBudget effort;
  private final Map<Key, Procedure> made = new HashMap<>();
  private final Deque<Procedure> unbuilt = new ArrayDeque<>();
  private int locations;

  ProcedureBuilder(
      BooleanProgram.Detail detail,
      AppFacts facts,
      CaseEncoder selector,
      DispatchEncoder dispatcher,
      ScopedUpdates scopes,
      FormulaFactory formulas,
      VerificationBudget effort) {
    this.scopes = scopes;
    this.flow = detail.flow();
    this.coarse = detail.coarse();
    this.facts = facts;
    this.selector = selector;
    this.dispatcher = dispatcher;
    this.formulas = formulas;
    this.effort = effort;
  }

  Activation start(Equation<History> start) {
    Procedure root = root();
    root.entry.edges.add(call(root, Formula.TRUE, start, root.exit));
    return new Activation(root, null);
  }

  Activation handler(AppHistory.Handler handler) {
    Procedure root = root();
    choose(root.entry, selector.select(List.of(handler.trigger()), true).chosen(), root.exit);
    return new Activation(root, handler);
  }

  private static Procedure root() {
    Procedure root = new Procedure(Optional.empty(), new CfgNode.Fork(), DletEnvironment.NONE);
    root.locations.addAll(List.of(root.entry, root.exit));
    return root;
  }

  /**
   * Builds all that some activations can call. Returns the recursions, each after those that it
   * calls.
   */
  List<List<Procedure>> finish(List<Activation> activations) {
    while (!unbuilt.isEmpty()) {
      build(unbuilt.remove());
    }
    List<List<Procedure>> recursions =
        GraphAlgorithms.components(
            activations.stream().map(Activation::procedure).toList(), Procedure::callees);
    int rank = 0;
    for (List<Procedure> recursion : recursions) {
      BitSet assigned = new BitSet(0);
      for (Procedure procedure : recursion) {
        procedure.recursion = recursion;
        procedure.entry.recurs |= recursion.size() > 1 || procedure.callees().contains(procedure);
        procedure.callees().forEach(callee -> assigned.or(callee.assigned));
        for (int i = procedure.locations.size() - 1; i >= 0; i--) {
          procedure.locations.get(i).rank = rank--;
          procedure.locations.get(i).edges.stream()
              .filter(Edge.Update.class::isInstance)
              .forEach(edge -> assigned.or(((Edge.Update) edge).assignment().variables));
        }
      }
      recursion.forEach(procedure -> procedure.assigned = assigned);
    }
    return recursions;
  }

  private void build(Procedure procedure) {
    Map<CfgNode, Location> known =
        new HashMap<>(Map.of(CfgNode.EXIT, procedure.exit, procedure.entry.point, procedure.entry));
    Function<CfgNode, Location> at =
        point -> known.computeIfAbsent(point, p -> new Location(procedure, p));
    List<List<Location>> loops =
        GraphAlgorithms.components(
            List.of(procedure.exit, procedure.entry),
            location -> {
              connect(location, at);
              return location.edges.stream().map(Edge::to).toList();
            });
    Collections.reverse(loops);
    for (List<Location> loop : loops) {
      loop.forEach(location -> location.recurs = loop.size() > 1);
      procedure.locations.addAll(loop);
    }
  }

  private void connect(Location from, Function<CfgNode, Location> at) {
    effort.tick();
    effort.doing(() -> "unfolding the app for each set of dlets that can be in force");
    effort.count(++locations, MAX_LOCATIONS, "location");
    Procedure procedure = from.procedure;
    if (from.point instanceof CfgNode.Fork fork) {
      fork.options.forEach(option -> from.edges.add(new Edge.Step(Formula.TRUE, at.apply(option))));
    }
    if (!(from.point instanceof CfgNode.Action action)) {
      return;
    }
    Location next = at.apply(action.next);
    if (action instanceof CfgNode.Update update) {
      facts
          .assignmentsOf(update.history)
          .forEach(assignment -> from.edges.add(new Edge.Update(assignment, next)));
    } else if (action instanceof CfgNode.Call call) {
      from.edges.add(call(procedure, Formula.TRUE, call.callee, next));
    } else if (action instanceof CfgNode.Scoped scoped) {
      scopes
          .waysThrough(scoped.history)
          .forEach(
              way ->
                  from.edges.add(
                      through(way, scoped.body, () -> at.apply(new CfgNode.Fork()), next)));
    } else if (action instanceof CfgNode.Bind bind) {
      from.edges.add(
          call(
              Formula.TRUE,
              procedure.function,
              bind.body,
              procedure.dlets.with(bind.history.parameter(), bind.history.value()),
              next));
    } else if (action instanceof CfgNode.Dispatch idle
        && coarse
        && makesNoDifference(idle.history.variation())) {
      from.edges.add(new Edge.Step(Formula.TRUE, next));
    } else if (action instanceof CfgNode.Dispatch dispatch) {
      from.fails = dispatcher.missed(dispatch.history.variation());
      choose(from, dispatcher.chosen(dispatch.history.variation()), next);
    } else if (action instanceof CfgNode.Use) {
      from.fails = use(from).missed();
      choose(from, use(from).chosen(), next);
    } else if (action instanceof CfgNode.Loop loop) {
      CaseSelection selection = selector.select(List.of(loop.each), true);
      from.edges.add(new Edge.Step(selection.missed(), next));
      from.edges.add(new Edge.Step(formulas.or(selection.chosen().values()), at.apply(loop.round)));
      from.edges.removeIf(edge -> edge.guard() == Formula.FALSE);
    } else {
      from.edges.add(new Edge.Step(Formula.TRUE, next));
    }
  }

  /**
   * Tells whether a variation has a default, and no case that touches the context. Its goals then
   * matter only to warnings.
   */
  private boolean makesNoDifference(Variation variation) {
    return (variation instanceof Variation.Named named ? named.equation().body() : variation)
            instanceof Variation.Cases block
        && block.cases().stream().anyMatch(Case::alwaysHolds)
        && block.cases().stream().allMatch(each -> flow.entry(each.body()) == CfgNode.EXIT);
  }

  /** Lays out one way through a {@code with}, in new locations, and returns its first edge. */
  private Edge through(
      ScopedUpdates.Way way, CfgNode body, Supplier<Location> fresh, Location next) {
    Location entering = fresh.get();
    Location inside = fresh.get();
    Location leaving = fresh.get();
    entering.edges.add(new Edge.Update(way.enter(), inside));
    inside.edges.add(
        call(Formula.TRUE, next.procedure.function, body, next.procedure.dlets, leaving));
    leaving.edges.add(new Edge.Update(way.leave(), next));
    return new Edge.Step(way.guard(), entering);
  }

  private CaseSelection use(Location location) {
    return selector.select(
        location.procedure.dlets.casesOf(((CfgNode.Use) location.point).history.parameter()),
        false);
  }

  /** Returns the cases that all fail at a location, in a state where it does. */
  List<DispatchFailure> misses(Location location, Predicate<Formula> holds) {
    return location.point instanceof CfgNode.Dispatch dispatch
        ? dispatcher.misses(dispatch.history.variation(), holds)
        : List.of(DispatchFailure.in(use(location), null, holds));
  }

  private void choose(Location from, Map<Case, Formula> choices, Location next) {
    from.choices = choices;
    choices.forEach(
        (each, where) -> {
          if (where != Formula.FALSE) {
            from.edges.add(call(from.procedure, where, each.body(), next));
          }
        });
  }

  private Edge call(Procedure caller, Formula guard, Equation<History> callee, Location next) {
    return call(
        guard,
        callee.function(),
        flow.entry(callee),
        caller.dlets.restrictedTo(callee.reads()),
        next);
  }

  private Edge call(
      Formula guard,
      Optional<String> function,
      CfgNode entry,
      DletEnvironment dlets,
      Location next) {
    if (entry == CfgNode.EXIT) {
      return new Edge.Step(guard, next);
    }
    return new Edge.Call(
        guard,
        made.computeIfAbsent(
            new Key(entry, dlets),
            key -> {
              unbuilt.add(new Procedure(function, entry, dlets));
              return unbuilt.getLast();
            }),
        next);
  }
}
