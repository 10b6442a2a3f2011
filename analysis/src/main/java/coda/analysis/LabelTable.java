package coda.analysis;

import static java.util.stream.Collectors.joining;

import coda.analysis.cfg.CfgNode;
import coda.analysis.cfg.ControlFlowGraph;
import coda.analysis.explicit.ExplicitChecker;
import coda.analysis.explicit.PathEdge;
import coda.analysis.model.BooleanProgram;
import coda.lang.history.AppHistory;
import coda.lang.history.Case;
import coda.lang.history.Equation;
import coda.lang.history.History;
import coda.lang.history.HistoryPrinter;
import coda.lang.history.VariationWalk;
import coda.support.GraphAlgorithms;
import coda.support.Prose;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * The paper's table: for each label of the history expression, the contexts before it and after it.
 * A subterm is numbered after its parts, and {@code *} stands for failure.
 */
final class LabelTable implements ExplicitChecker.Listener {
  private final BooleanProgram model;
  private final ControlFlowGraph flow;
  private final EvolutionGraphBuilder graph;
  private final Map<CfgNode, SortedSet<Integer>> reached = new HashMap<>();
  private final List<PathEdge> failures = new ArrayList<>();
  private final Set<CfgNode> failing = new HashSet<>();
  private final Map<ControlFlowGraph.Marks, Integer> labels = new HashMap<>();
  private final Set<Equation<History>> labelled = new HashSet<>();
  private final List<ControlFlowGraph.Subterm> rows = new ArrayList<>();

  LabelTable(BooleanProgram model, ControlFlowGraph flow, EvolutionGraphBuilder graph) {
    this.model = model;
    this.flow = flow;
    this.graph = graph;
  }

  @Override
  public void visited(PathEdge visit) {
    graph.visited(visit);
    reached
        .computeIfAbsent(visit.location.point, point -> new TreeSet<>())
        .add(graph.numberOf(visit.state));
    if (model.holds(visit.location.fails, visit.state)) {
      failures.add(visit);
    }
  }

  String render(AppHistory app) {
    app.roots().forEach(this::label);
    GraphAlgorithms.reachable(failures, PathEdge::callers)
        .forEach(visit -> failing.add(visit.location.point));
    List<EvolutionGraph.Node> nodes = graph.graph().nodes();
    List<List<String>> table =
        new ArrayList<>(List.of(List.of("label", "history", "pre-set", "post-set")));
    for (ControlFlowGraph.Subterm row : rows) {
      List<String> after = new ArrayList<>(contextsAt(row.marks().after(), nodes));
      if (fails(row)) {
        after.add("*");
      }
      table.add(
          List.of(
              Integer.toString(table.size()),
              term(row),
              set(contextsAt(row.marks().before(), nodes)),
              set(after)));
    }
    return Prose.table(table);
  }

  /**
   * A failure shows in each subterm around it, and in each call, dispatch or loop that gets there.
   */
  private boolean fails(ControlFlowGraph.Subterm subterm) {
    return failing.contains(subterm.marks().own())
        || (subterm.marks().own() instanceof CfgNode.Loop loop && failing.contains(loop.round))
        || subterm.parts().stream().anyMatch(this::fails);
  }

  private List<String> contextsAt(CfgNode point, List<EvolutionGraph.Node> nodes) {
    return reached.getOrDefault(point, new TreeSet<>()).stream()
        .map(number -> set(nodes.get(number).facts()))
        .toList();
  }

  private static String set(List<String> members) {
    return "{" + String.join(", ", members) + "}";
  }

  private void label(Equation<History> equation) {
    if (labelled.add(equation)) {
      label(flow.body(equation));
    }
  }

  private void label(ControlFlowGraph.Subterm subterm) {
    casesOf(subterm.history()).forEach(each -> label(each.body()));
    if (subterm.history() instanceof History.Call call) {
      label(call.equation());
    }
    subterm.parts().forEach(this::label);
    rows.add(subterm);
    labels.put(subterm.marks(), rows.size());
  }

  private static List<Case> casesOf(History history) {
    if (history instanceof History.Dispatch dispatch) {
      return VariationWalk.casesIn(dispatch.variation());
    } else if (history instanceof History.Bind bind) {
      return List.of(bind.value());
    }
    return history instanceof History.Loop loop ? List.of(loop.each()) : List.of();
  }

  private String term(ControlFlowGraph.Subterm subterm) {
    History history = subterm.history();
    List<String> parts = subterm.parts().stream().map(this::reference).toList();
    String cases =
        casesOf(history).stream()
            .map(c -> HistoryPrinter.goal(c) + " -> " + reference(flow.body(c.body())))
            .collect(joining(" | "));
    if (history instanceof History.Sequence) {
      return parts.isEmpty() ? "skip" : String.join("; ", parts);
    } else if (history instanceof History.Choice) {
      return parts.isEmpty() ? "never" : String.join(" + ", parts);
    } else if (history instanceof History.Update update) {
      return HistoryPrinter.update(update);
    } else if (history instanceof History.Call call) {
      return call.equation().function().map(name -> name + " ").orElse("")
          + reference(flow.body(call.equation()));
    } else if (history instanceof History.Bind bind) {
      return "dlet " + bind.parameter() + " { " + cases + " } in " + parts.get(0);
    } else if (history instanceof History.Scoped scoped) {
      return HistoryPrinter.scope(scoped, parts.get(0));
    } else if (history instanceof History.Use use) {
      return use.parameter().toString();
    }
    return (history instanceof History.Loop ? "for { " : "#{ ") + cases + " }";
  }

  private String reference(ControlFlowGraph.Subterm subterm) {
    return "[" + labels.get(subterm.marks()) + "]";
  }
}
