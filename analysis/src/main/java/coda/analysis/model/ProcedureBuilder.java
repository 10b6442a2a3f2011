package coda.analysis.model;

import static java.util.Objects.requireNonNull;

import coda.analysis.cfg.CfgNode;
import coda.analysis.cfg.ControlFlowGraph;
import coda.analysis.cfg.HistoryOutline;
import coda.analysis.logic.Formula;
import coda.analysis.logic.VerificationBudget;
import coda.analysis.program.Activation;
import coda.analysis.program.CallGraph;
import coda.analysis.program.Edge;
import coda.analysis.program.FactUpdate;
import coda.analysis.program.Location;
import coda.analysis.program.Procedure;
import coda.lang.history.AppHistory;
import coda.lang.history.Case;
import coda.lang.history.DletEnvironment;
import coda.lang.history.Equation;
import coda.lang.history.History;
import coda.lang.history.Variation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;

/**
 * Unfolds a history expression into procedures. An equation gets one copy for each set of dlets
 * that it can run under (procedure cloning), so each use of a parameter has a known list of cases.
 */
final class ProcedureBuilder {
  private static final int MAX_LOCATIONS = 2_000_000;

  private record Key(CfgNode entry, DletEnvironment dlets) {}

  private final ContextEncoding context;
  private final ControlFlowGraph flow;
  private final Precision precision;
  private final CaseEncoder cases;
  private final DispatchEncoder dispatches;
  private final ScopedUpdates scopes;
  private final VerificationBudget budget;
  private final BiConsumer<Location, CfgNode> unfolded;
  private final Map<Key, Procedure> procedures = new HashMap<>();
  private final Deque<Copy> unbuilt = new ArrayDeque<>();
  private int locationCount;

  ProcedureBuilder(
      ContextEncoding context,
      HistoryOutline outline,
      ControlFlowGraph flow,
      Precision precision,
      VerificationBudget budget,
      BiConsumer<Location, CfgNode> unfolded) {
    this.context = context;
    this.flow = flow;
    this.precision = precision;
    this.cases = new CaseEncoder(context.goals, context.formulas);
    this.dispatches = new DispatchEncoder(cases, context.formulas);
    this.scopes =
        new ScopedUpdates(outline.scopes(), precision, context.appFacts, context.formulas);
    this.budget = budget;
    this.unfolded = unfolded;
  }

  /** Builds the start, unless it has committed, then the handlers, then all that these can call. */
  CallGraph build() {
    AppHistory app = context.input.app().history();
    List<Activation> activations = new ArrayList<>();
    if (!context.input.started()) {
      Procedure root = root();
      root.entry.edges.add(call(DletEnvironment.NONE, Formula.TRUE, app.start(), root.exit));
      activations.add(Activation.of(Activation.Kind.START, root));
    }
    for (AppHistory.Handler handler : app.handlers()) {
      Procedure root = root();
      choose(
          root.entry,
          DletEnvironment.NONE,
          cases.select(List.of(handler.trigger()), true).chosen(),
          root.exit);
      activations.add(Activation.of(handler, root, Map.of()));
    }
    while (!unbuilt.isEmpty()) {
      unbuilt.remove().build();
    }
    return CallGraph.of(activations);
  }

  private static Procedure root() {
    Procedure root = new Procedure(Optional.empty());
    root.locations.addAll(List.of(root.entry, root.exit));
    return root;
  }

  /** One procedure, while its locations are made. */
  private final class Copy {
    private final Procedure procedure;
    private final DletEnvironment dlets;
    private final Map<CfgNode, Location> locations = new HashMap<>();
    private final Map<Location, CfgNode> nodes = new HashMap<>();

    Copy(Procedure procedure, Key key) {
      this.procedure = procedure;
      this.dlets = key.dlets;
      place(CfgNode.EXIT, procedure.exit);
      place(key.entry, procedure.entry);
    }

    void build() {
      procedure.layOut(this::connect);
    }

    private void place(CfgNode node, Location location) {
      locations.put(node, location);
      nodes.put(location, node);
      unfolded.accept(location, node);
    }

    private Location at(CfgNode node) {
      if (!locations.containsKey(node)) {
        place(node, new Location(procedure));
      }
      return requireNonNull(locations.get(node));
    }

    private void connect(Location from) {
      budget.tick();
      budget.startTask(() -> "unfolding the app for each set of dlets that can be in force");
      budget.count(++locationCount, MAX_LOCATIONS, "location");
      CfgNode node = nodes.get(from);
      if (node instanceof CfgNode.Fork fork) {
        fork.options.forEach(option -> from.edges.add(new Edge.Step(Formula.TRUE, at(option))));
      } else if (node instanceof CfgNode.Action action) {
        connect(from, action, at(action.next));
      }
    }

    private void connect(Location from, CfgNode.Action action, Location next) {
      if (action instanceof CfgNode.Update update) {
        FactUpdate.of(update.history, precision.maxUpdateCombinations).stream()
            .map(context.appFacts::assignmentOf)
            .forEach(assignment -> from.edges.add(new Edge.Update(assignment, next)));
      } else if (action instanceof CfgNode.Call call) {
        from.edges.add(call(dlets, Formula.TRUE, call.callee, next));
      } else if (action instanceof CfgNode.Scoped scoped) {
        scopes
            .waysThrough(scoped.history)
            .forEach(way -> from.edges.add(through(way, scoped.body, next)));
      } else if (action instanceof CfgNode.Bind bind) {
        Key body = new Key(bind.body, dlets.with(bind.history.parameter(), bind.history.value()));
        from.edges.add(call(Formula.TRUE, procedure.function, body, next));
      } else if (action instanceof CfgNode.Dispatch dispatch
          && !isIgnored(dispatch.history.variation())) {
        Variation variation = dispatch.history.variation();
        from.failsWhere(
            dispatches.missed(variation),
            new Location.Dispatch(
                dispatch.history.span(), holds -> dispatches.misses(variation, holds)));
        choose(from, dlets, dispatches.chosen(variation), next);
      } else if (action instanceof CfgNode.Use use) {
        CaseSelection selection = cases.select(dlets.casesOf(use.history.parameter()), false);
        from.failsWhere(
            selection.missed(),
            new Location.Dispatch(
                use.history.span(), holds -> List.of(selection.failure(null, holds))));
        choose(from, dlets, selection.chosen(), next);
      } else if (action instanceof CfgNode.Loop loop) {
        CaseSelection selection = cases.select(List.of(loop.each), true);
        from.edges.add(new Edge.Step(selection.missed(), next));
        from.edges.add(
            new Edge.Step(context.formulas.or(selection.chosen().values()), at(loop.round)));
        from.edges.removeIf(edge -> edge.guard() == Formula.FALSE);
      } else {
        from.edges.add(new Edge.Step(Formula.TRUE, next));
      }
    }

    /** Lays out one way through a {@code with}, in new locations, and returns its first edge. */
    private Edge through(ScopedUpdates.Way way, CfgNode body, Location next) {
      Location entering = new Location(procedure);
      Location inside = new Location(procedure);
      Location leaving = new Location(procedure);
      entering.edges.add(new Edge.Update(way.enter(), inside));
      inside.edges.add(call(Formula.TRUE, procedure.function, new Key(body, dlets), leaving));
      leaving.edges.add(new Edge.Update(way.leave(), next));
      return new Edge.Step(way.guard(), entering);
    }
  }

  /**
   * A coarse model skips a variation that has a default and no case that touches the context. Its
   * goals matter only to warnings.
   */
  private boolean isIgnored(Variation variation) {
    return precision == Precision.COARSE
        && (variation instanceof Variation.Named named ? named.equation().body() : variation)
            instanceof Variation.Cases block
        && block.cases().stream().anyMatch(Case::alwaysHolds)
        && block.cases().stream().allMatch(each -> flow.entry(each.body()) == CfgNode.EXIT);
  }

  /** Gives a location an edge into the body of each case, guarded by where that case is chosen. */
  private void choose(
      Location from, DletEnvironment dlets, Map<Case, Formula> choices, Location next) {
    from.choices =
        choices.entrySet().stream()
            .map(each -> Map.entry(each.getKey().goal().span(), each.getValue()))
            .toList();
    choices.forEach(
        (each, where) -> {
          if (where != Formula.FALSE) {
            from.edges.add(call(dlets, where, each.body(), next));
          }
        });
  }

  private Edge call(DletEnvironment dlets, Formula guard, Equation<History> callee, Location next) {
    return call(
        guard,
        callee.function(),
        new Key(flow.entry(callee), dlets.restrictedTo(callee.reads())),
        next);
  }

  private Edge call(Formula guard, Optional<String> function, Key callee, Location next) {
    if (callee.entry == CfgNode.EXIT) {
      return new Edge.Step(guard, next);
    }
    Procedure procedure = procedures.get(callee);
    if (procedure == null) {
      procedure = new Procedure(function);
      procedures.put(callee, procedure);
      unbuilt.add(new Copy(procedure, callee));
    }
    return new Edge.Call(guard, procedure, next);
  }
}
