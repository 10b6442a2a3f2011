package coda.analysis.evolution;

import static java.util.stream.Collectors.joining;

import coda.analysis.EvolutionGraph;
import coda.analysis.cfg.CfgNode;
import coda.analysis.cfg.ControlFlowGraph;
import coda.analysis.cfg.HistoryOutline;
import coda.analysis.explicit.ExplicitChecker;
import coda.analysis.explicit.PathEdge;
import coda.analysis.model.Model;
import coda.analysis.model.ModelBuilder;
import coda.analysis.model.Precision;
import coda.analysis.program.Findings;
import coda.analysis.program.Location;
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
public final class LabelTable implements ExplicitChecker.Listener {
  private final Model model;
  private final ControlFlowGraph flow;
  private final EvolutionGraphBuilder graph;
  private final Map<Location, CfgNode> nodes;
  private final Map<CfgNode, SortedSet<Integer>> reached = new HashMap<>();
  private final List<PathEdge> failures = new ArrayList<>();
  private final Set<CfgNode> failing = new HashSet<>();
  private final Map<ControlFlowGraph.Marks, Integer> labels = new HashMap<>();
  private final Set<Equation<History>> labelled = new HashSet<>();
  private final List<ControlFlowGraph.Subterm> rows = new ArrayList<>();

  private LabelTable(
      Model model, ControlFlowGraph flow, Map<Location, CfgNode> nodes, int maxNodes) {
    this.model = model;
    this.flow = flow;
    this.nodes = nodes;
    this.graph = new EvolutionGraphBuilder(model, maxNodes);
  }

  /**
   * Builds a model with a node before and after each subterm, explores it, and returns the table.
   */
  public static String write(
      ModelBuilder builder, HistoryOutline outline, int maxNodes, long maxVisits) {
    ControlFlowGraph flow = new ControlFlowGraph(true);
    Map<Location, CfgNode> nodes = new HashMap<>();
    Model model = builder.build(outline, flow, Precision.DRAWING, nodes::put);
    LabelTable table = new LabelTable(model, flow, nodes, maxNodes);
    ExplicitChecker.explore(model.program(), new Findings(), table, maxVisits);
    return table.render(model.input().app().history());
  }

  @Override
  public void visited(PathEdge visit) {
    graph.visited(visit);
    reached
        .computeIfAbsent(nodeOf(visit), point -> new TreeSet<>())
        .add(graph.numberOf(visit.state));
    if (model.program().holds(visit.location.fails, visit.state)) {
      failures.add(visit);
    }
  }

  private String render(AppHistory app) {
    app.roots().forEach(this::label);
    GraphAlgorithms.reachable(failures, PathEdge::callers)
        .forEach(visit -> failing.add(nodeOf(visit)));
    List<EvolutionGraph.Node> contexts = graph.graph().nodes();
    List<List<String>> table =
        new ArrayList<>(List.of(List.of("label", "history", "pre-set", "post-set")));
    for (ControlFlowGraph.Subterm row : rows) {
      List<String> after = new ArrayList<>(contextsAt(row.marks().after(), contexts));
      if (fails(row)) {
        after.add("*");
      }
      table.add(
          List.of(
              Integer.toString(table.size()),
              term(row),
              set(contextsAt(row.marks().before(), contexts)),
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

  private List<String> contextsAt(CfgNode point, List<EvolutionGraph.Node> contexts) {
    return reached.getOrDefault(point, new TreeSet<>()).stream()
        .map(number -> set(contexts.get(number).facts()))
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

  /** A location that stands for no node, such as the entry of a handler, is in no row. */
  private CfgNode nodeOf(PathEdge visit) {
    return nodes.getOrDefault(visit.location, CfgNode.EXIT);
  }
}
