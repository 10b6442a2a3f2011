package coda.analysis;

import static java.util.stream.Collectors.joining;

import coda.analysis.flow.FlowGraph;
import coda.analysis.flow.Point;
import coda.analysis.listed.Listing;
import coda.analysis.listed.Visit;
import coda.analysis.model.Model;
import coda.context.support.Graphs;
import coda.context.support.Prose;
import coda.lang.history.Behaviour;
import coda.lang.history.Case;
import coda.lang.history.Equation;
import coda.lang.history.History;
import coda.lang.history.HistoryPrinter;
import coda.lang.history.Variations;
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
final class LabelTable implements Listing.Listener {
  private final Model model;
  private final FlowGraph flow;
  private final GraphBuilder graph;
  private final Map<Point, SortedSet<Integer>> reached = new HashMap<>();
  private final List<Visit> failures = new ArrayList<>();
  private final Set<Point> failing = new HashSet<>();
  private final Map<FlowGraph.Marks, Integer> labels = new HashMap<>();
  private final Set<Equation<History>> labelled = new HashSet<>();
  private final List<FlowGraph.Subterm> rows = new ArrayList<>();

  LabelTable(Model model, FlowGraph flow, GraphBuilder graph) {
    this.model = model;
    this.flow = flow;
    this.graph = graph;
  }

  @Override
  public void visited(Visit visit) {
    graph.visited(visit);
    reached
        .computeIfAbsent(visit.location.point, point -> new TreeSet<>())
        .add(graph.numberOf(visit.state));
    if (model.holds(visit.location.fails, visit.state)) {
      failures.add(visit);
    }
  }

  String render(Behaviour app) {
    app.roots().forEach(this::label);
    Graphs.reachable(failures, Visit::callers).forEach(visit -> failing.add(visit.location.point));
    List<EvolutionGraph.Node> nodes = graph.graph().nodes();
    List<List<String>> table =
        new ArrayList<>(List.of(List.of("label", "history", "pre-set", "post-set")));
    for (FlowGraph.Subterm row : rows) {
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
  private boolean fails(FlowGraph.Subterm subterm) {
    return failing.contains(subterm.marks().own())
        || (subterm.marks().own() instanceof Point.Loop loop && failing.contains(loop.round))
        || subterm.parts().stream().anyMatch(this::fails);
  }

  private List<String> contextsAt(Point point, List<EvolutionGraph.Node> nodes) {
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

  private void label(FlowGraph.Subterm subterm) {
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
      return Variations.casesIn(dispatch.variation());
    } else if (history instanceof History.Bind bind) {
      return List.of(bind.value());
    }
    return history instanceof History.Loop loop ? List.of(loop.each()) : List.of();
  }

  private String term(FlowGraph.Subterm subterm) {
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

  private String reference(FlowGraph.Subterm subterm) {
    return "[" + labels.get(subterm.marks()) + "]";
  }
}
